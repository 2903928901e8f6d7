// What the server put into the page.

export const { orderURL, words } = JSON.parse(document.getElementById("settings").textContent);

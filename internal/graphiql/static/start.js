const root = document.getElementById("graphiql");

if (window.GraphiQL && window.ReactDOM) {
  const fetcher = GraphiQL.createFetcher({
    url: "/graphql",
    subscriptionUrl: `${location.origin.replace("http", "ws")}/graphql`,
  });
  // One tab for each example. An example begins with a comment after a blank line.
  const defaultTabs = root.dataset.examples.split(/\n\n(?=#)/).map((query) => ({ query }));
  ReactDOM.createRoot(root).render(React.createElement(GraphiQL, { fetcher, defaultTabs }));
} else {
  root.remove();
  document.getElementById("unavailable").hidden = false;
}

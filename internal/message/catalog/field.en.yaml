# What a message calls an input field. English gives the API's name.
name: "name"
label: "label"
fee: "fee"
roundUpTo: "roundUpTo"
fixedPrice: "fixedPrice"
amountOff: "amountOff"

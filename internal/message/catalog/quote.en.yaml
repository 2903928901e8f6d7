# Why a purchase cannot be quoted.
noSuchPlan: "there is no such plan"
notAvailable: "this plan is {availability}"
availability_HIDDEN: "HIDDEN"
availability_WITHDRAWN: "WITHDRAWN"
availability_EXPIRED: "EXPIRED"
availability_DISABLED: "DISABLED"
availability_SCHEDULED: "SCHEDULED"
notPriceable: "menus and subscription plans cannot be quoted"

otherAmount: "this plan's amount is {amount}"
amountRequired: "this plan needs an amount or a budget"
wholeAmount: "the amount must be in whole {currency}"
outOfRange: "the amount must be from {min} to {max}"
overBudget: "the price, {price}, is over the budget"

notAlgerianNumber: "this is not an Algerian mobile number"
otherNetwork: "the number is on {numberNetwork}, and this plan is for {planNetwork}"
otherCircle: "this plan is sold only in {circles}"

# A supplier's change that waits for an admin. Examples are stored, so their names and placeholders must stay.
summary: "{what} will be held until an admin accepts {id}"
summaryUntil: "{what} will be held until an admin accepts {id}, or until {time}"
removal:
  one: "most plans are no longer listed; {count} withdrawal"
  other: "most plans are no longer listed; {count} withdrawals"
priceMove:
  one: "most amounts or costs moved implausibly far; {count} change"
  other: "most amounts or costs moved implausibly far; {count} changes"
withAdditions:
  one: "{what} and {count} new plan"
  other: "{what} and {count} new plans"

example: "{plan}: {what}"
withdrawn: "would be withdrawn"
added: "would be added, at {amounts}"
amountMoves: "{before} would become {after}"
costMoves: "the cost multiplier {before} would become {after}"
both: "{first}, and {second}"
noAmount: "no amount"
amount: "{amount}"
range: "{min}–{max}"

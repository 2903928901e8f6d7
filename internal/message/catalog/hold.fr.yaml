summary: "{what} : en attente jusqu’à ce qu’un responsable accepte {id}"
summaryUntil: "{what} : en attente jusqu’à ce qu’un responsable accepte {id}, ou jusqu’au {time}"
removal:
  one: "la plupart des offres ne sont plus listées ; {count} retrait"
  other: "la plupart des offres ne sont plus listées ; {count} retraits"
priceMove:
  one: "la plupart des montants ou des coûts ont varié de façon invraisemblable ; {count} changement"
  other: "la plupart des montants ou des coûts ont varié de façon invraisemblable ; {count} changements"
withAdditions:
  one: "{what} et {count} nouvelle offre"
  other: "{what} et {count} nouvelles offres"

example: "{plan} : {what}"
withdrawn: "serait retirée"
added: "serait ajoutée, à {amounts}"
amountMoves: "{before} deviendrait {after}"
costMoves: "le coefficient de coût {before} deviendrait {after}"
both: "{first}, et {second}"
noAmount: "aucun montant"
amount: "{amount}"
range: "{min}–{max}"

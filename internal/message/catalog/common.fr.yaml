languageName: "Français"
direction: "ltr"
decimalMark: ","
listSeparator: ", "
timeLayout: "02/01/2006 15:04 MST"

verbatim: "{text}"
plans:
  one: "{count} offre"
  other: "{count} offres"
either: "{first} ou {second}"
both: "{first} et {second}"

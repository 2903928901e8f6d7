# How the language is written. The time's layout is in the notation of Go's package time.
languageName: "English"
direction: "ltr"
decimalMark: "."
listSeparator: ", "
timeLayout: "2006-01-02T15:04:05Z07:00"

verbatim: "{text}"
plans:
  one: "{count} plan"
  other: "{count} plans"
either: "{first} or {second}"
both: "{first} and {second}"

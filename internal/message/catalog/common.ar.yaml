languageName: "العربية"
direction: "rtl"
decimalMark: ","
listSeparator: "، "
timeLayout: "2006/01/02 15:04 MST"

verbatim: "{text}"
plans:
  zero: "{count} عرض"
  one: "عرض واحد"
  two: "عرضين"
  few: "{count} عروض"
  many: "{count} عرضًا"
  other: "{count} عرض"

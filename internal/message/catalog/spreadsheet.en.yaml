# Of a whole file
empty: "the file is empty"
notText: "this file is neither text nor a workbook; save the sheet as .xlsx or CSV"
oldWorkbook: "this is an old .xls workbook, or one with a password; save it as .xlsx or CSV, without a password"
notWorkbook: "this file is not an .xlsx workbook; save the sheet as .xlsx or CSV"
damaged: "the workbook is damaged ({cause}); open it in a spreadsheet and save it again"
tooLarge: "the sheet is larger than {mebibytes} MiB unpacked; split it, or leave out the rows that do not change"
tooManyRows: "the sheet has more than 250,000 rows, or 5 million cells; split it, or leave out the rows that do not change"
longLine: "line {line} is longer than 1 MiB, so this is not a sheet"

# Of a row
inRow: "row {row}: {problem}"
strayQuote: "a quotation mark is out of place; put the cell in quotes, and write \"\" for each one inside it"
tooWide: "this row has {cells} cells, but the header has {headings}; a cell that holds {delimiter} must be in quotes"

# Of a cell
date: "the spreadsheet has turned this cell into a date; clear its format, and type the value again"
uncalculated: "this formula was saved without its result; open the workbook in a spreadsheet, and save it again"
formulaError: "this cell shows the error {text}; mend its formula"
disguised: "this cell holds {text}, but its format shows something else; clear its format"
shownRounded: "this cell holds {held}, but shows {shown}; type the amount that you mean, or show its decimals"
notNumber: "{text} is not a number"
tooManyDigits: "{text} has too many digits; round it"
twoReadings: "{text} can mean {small} or {large}; write it without a mark between thousands, and with at most two decimals"
notAmount: "{text} is a percentage, but this column holds an amount"
notRate: "{text} is an amount, which this column does not hold"
otherCurrency: "{text} is in {unit}, but these prices are in {currency}"

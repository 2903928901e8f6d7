# Of a whole file
empty: "le fichier est vide"
notText: "ce fichier n’est ni du texte ni un classeur ; enregistrez la feuille en .xlsx ou en CSV"
oldWorkbook: "c’est un ancien classeur .xls, ou un classeur protégé ; enregistrez-le en .xlsx ou en CSV, sans mot de passe"
notWorkbook: "ce fichier n’est pas un classeur .xlsx ; enregistrez la feuille en .xlsx ou en CSV"
damaged: "le classeur est endommagé ({cause}) ; ouvrez-le dans un tableur et enregistrez-le de nouveau"
tooLarge: "la feuille dépasse {mebibytes} Mio une fois décompressée ; divisez-la, ou retirez les lignes qui ne changent pas"
tooManyRows: "la feuille a plus de 250 000 lignes, ou de 5 millions de cellules ; divisez-la, ou retirez les lignes qui ne changent pas"
longLine: "la ligne {line} dépasse 1 Mio : ce fichier n’est pas une feuille"

# Of a row
inRow: "ligne {row} : {problem}"
strayQuote: "un guillemet est mal placé ; mettez la cellule entre guillemets, et écrivez \"\" pour chacun de ceux qu’elle contient"
tooWide: "cette ligne a {cells} cellules, mais l’en-tête en a {headings} ; une cellule qui contient {delimiter} doit être entre guillemets"

# Of a cell
date: "le tableur a changé cette cellule en date ; effacez son format, et saisissez de nouveau la valeur"
uncalculated: "cette formule a été enregistrée sans son résultat ; ouvrez le classeur dans un tableur, et enregistrez-le de nouveau"
formulaError: "cette cellule affiche l’erreur {text} ; corrigez sa formule"
disguised: "cette cellule contient {text}, mais son format affiche autre chose ; effacez son format"
shownRounded: "cette cellule contient {held}, mais affiche {shown} ; saisissez le montant voulu, ou affichez ses décimales"
notNumber: "{text} n’est pas un nombre"
tooManyDigits: "{text} a trop de chiffres ; arrondissez-le"
twoReadings: "{text} peut vouloir dire {small} ou {large} ; écrivez-le sans séparateur de milliers, et avec deux décimales au plus"
notAmount: "{text} est un pourcentage, mais cette colonne contient un montant"
notRate: "{text} est un montant, ce que cette colonne ne contient pas"
otherCurrency: "{text} est en {unit}, mais ces prix sont en {currency}"

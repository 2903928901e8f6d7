# yaml-language-server: $schema=../../providers/described/schema.json
# An invented wholesaler, who sends a list. An .xlsx file is read the same way.
name: Grossiste El Bahdja
currency: DZD
country: DZ
source: { file: tarifs.csv }
columns: { code: Réf, name: Désignation, operator: Opérateur, faceValue: Prix public, cost: Prix revendeur }

# The demo's provider from a file. Its operators and plans are invented.
name: Harmattan Airtime
currency: USD
source:
  url: ${URL}/v1/products
  headers: { Authorization: "Bearer ${KEY}" }
  query: { size: 10 }
  paging: { page: page, from: 0 }
  total: .total
rows: .products
plans: |
  { code: .sku, name: .title, operator: .network, operatorCode: .networkId, country, commissionPercent: .discount }
  + if .max then { minAmount: .price, maxAmount: .max }
    else { faceValue: .price, receives: .localValue, receivesCurrency: .localCurrency } end

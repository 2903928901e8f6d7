# yaml-language-server: $schema=../../providers/described/schema.json
# OneClickDz's internet cards. They take the same key as its mobile plans.
name: OneClickDz Internet
currency: DZD
country: DZ
source:
  url: ${ONECLICKDZ_INTERNET_URL:-https://api.oneclickdz.com/v3/internet/products}
  headers: { X-Access-Token: "${ONECLICKDZ_API_KEY}" }
  each: { type: [ADSL, 4G] }
  failure: select(.success == false) | .error // true
# The vendor's reference has the list at data.products, and its Arabic guide at data.
rows: .data | if type == "object" then .products else . end
plans: |
  { code: "\($type)-\(.value | tonumber + 0)", name: "\($type) \(.value) DA", operator: $type,
    faceValue: .value, cost, enabled: .available }

# yaml-language-server: $schema=../../providers/described/schema.json
# An invented API that gives a token, and then its plans page by page.
name: Acme Recharge
currency: INR
country: IN
schedule: "0 * * * *"
source:
  url: ${ACME_URL:-https://api.acme.example}/v2/plans
  token:
    url: ${ACME_URL:-https://api.acme.example}/oauth/token
    form: { grant_type: client_credentials, client_id: "${ACME_CLIENT_ID}", client_secret: "${ACME_CLIENT_SECRET}" }
    value: .access_token
    expiresIn: .expires_in
  query: { size: 200 }
  paging: { page: page, from: 1 }
  total: .meta.total
  failure: select(.ok == false) | .message
rows: .data
plans: |
  { kind: "biller", code: .id, name: .title, operator: .brand, faceValue: .mrp, commissionPercent: .commission,
    category, circles: .circle, validity, tags: { Data: .data }, enabled: .state }

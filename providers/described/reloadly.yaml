# Reloadly's top-ups. This file ships inside the binary, and RELOADLY_CLIENT_ID turns it on.
name: Reloadly
currency: ${RELOADLY_CURRENCY:-USD}
countries: ${RELOADLY_COUNTRIES:-}
codesFollowAmounts: true
source:
  url: ${RELOADLY_BASE_URL:-https://topups.reloadly.com}/operators
  headers: { Accept: application/com.reloadly.topups-v1+json }
  query: { size: 200, includeBundles: true, includeData: true, includePin: true, includeCombo: true }
  token:
    url: ${RELOADLY_AUTH_URL:-https://auth.reloadly.com}/oauth/token
    json:
      client_id: ${RELOADLY_CLIENT_ID}
      client_secret: ${RELOADLY_CLIENT_SECRET}
      grant_type: client_credentials
      audience: ${RELOADLY_BASE_URL:-https://topups.reloadly.com}
    value: .access_token
    expiresIn: .expires_in
  paging: { page: page, from: 1 }
  total: .totalElements
  failure: select(.content == null) | .message
rows: .content
plans: |
  # 5, 5.0 and "5.00" are one amount.
  def plain: (try (tonumber + 0) catch null) // . | tostring;

  # An empty map may come as [].
  def byAmount: if type == "object" then with_entries(.key |= plain) else {} end;

  # The set amounts of an operator or a circle. Local amounts count only if there is one for each amount.
  def amounts($locals):
    (.fixedAmounts // []) as $amounts
    | (.fixedAmountsDescriptions | byAmount) as $words
    | (.localFixedAmountsDescriptions | byAmount) as $localWords
    | range($amounts | length) as $i
    | (if ($locals | length) == ($amounts | length) then $locals[$i] else null end) as $local
    | { amount: $amounts[$i], local: $local, words: ($words[$amounts[$i] | plain] // $localWords[$local | plain]) };

  # An amount has no ID, and follows the exchange rate. A local amount does not, so it names the plan where there is one.
  def setAmount($operator; $id):
    (if .local then [(.local | plain), $operator.destinationCurrencyCode] else [(.amount | plain), $operator.senderCurrencyCode] end) as [$shown, $currency]
    | { code: (if .local then "\($id)-\($shown)\($currency)" else "\($id)-\($shown)" end),
        name: "\($operator.name // $id) \($shown) \($currency)", description: .words,
        faceValue: .amount, receives: .local, receivesCurrency: $operator.destinationCurrencyCode };

  # Circles that word an amount alike share a plan. The commonest wording has the plain code, which so outlasts a rewording.
  def inCircles($operator; $id):
    [ .geographicalRechargePlans[]? | { circle: .locationName, place: (.locationCode // .locationName) } + amounts(.localAmounts) ]
    | group_by(.local // .amount | plain)[]
    | group_by([(.amount | plain), .words]) | sort_by([-length, (map(.place) | min)])
    | to_entries[] | .key as $rank | .value as $rows
    | $rows[0] | setAmount($operator; $id)
    | .code += (if $rank == 0 then "-circles" else "-\($rows | map(.place) | min)" end)
    | . + { kind: "biller", circles: ($rows | map(.circle)) };

  . as $operator
  | (.id // .operatorId // error("the operator has no id") | plain) as $id
  | { operator: .name, operatorCode: $id, country: .country.isoName, currency: .senderCurrencyCode, enabled: (.status // true),
      commissionPercent: .internationalDiscount, feePercent: (.fees.internationalPercentage? // null), fee: (.fees.international? // null) }
  + if .denominationType == "RANGE" then { kind: "dynamic", code: $id, name, minAmount, maxAmount }
    elif .denominationType == "FIXED" then (amounts(.localFixedAmounts) | setAmount($operator; $id)), inCircles($operator; $id)
    else error("the denominationType is not RANGE or FIXED") end

package api

import (
	"strings"
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

// startWithPrepaidPlans serves the invented plans A to F, and some top-ups.
func startWithPrepaidPlans(t *testing.T, db *kit.Database) *kit.Server {
	s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
	plan := func(biller, code string, rupees int, validity, text string) object {
		return kit.With(kit.BillerPlan(biller, code, rupees, "Validity", validity), object{"description": text})
	}
	vendors.List(kit.BillerList, kit.Biller("B1", "Orbit"), kit.Biller("B2", "Nimbus"))
	vendors.List("B1",
		plan("B1", "A", 299, "28 Days", "1.5GB/day, 100 SMS/day"),
		plan("B1", "B", 239, "84 days", "1.5 GB per day with StarPlay"),
		plan("B1", "C", 61, "1 Day", "5GB"))
	vendors.List("B2",
		plan("B2", "D", 25, "1 Day", "2GB"),
		plan("B2", "E", 2999, "365 Days", "2 GB and Movie Box, worth Rs 1,000"),
		plan("B2", "F", 599, "28 Days", "15 GB on 5G"))
	named := func(code, name, operator string, amount int) object {
		return kit.With(kit.Fixed(code, amount), object{"name": name, "operator": operator})
	}
	vendors.List(kit.TopUps,
		named("MENU", "إظهار كافة العروض", "Ooredoo", 3), named("BILL", "📋 FACTURE | فاتورة", "Djezzy", 4),
		named("SMALL", "📱🌐 Auto | MIX 70", "Mobilis", 70), named("MIDDLE", "AUTO - MIX 700", "Mobilis", 700), named("LARGE", "📱 AUTO | MIX 3000", "Mobilis", 3000))
	s.Sync(t, models.Digiledge)
	s.Sync(t, models.OneClickDz)
	return s
}

// found gives the codes of a page, and after an arrow what was searched for instead.
func found(t *testing.T, c kit.Client, filter object, sort string) string {
	t.Helper()
	page := c.Data(t, `query($filter: PlanFilter, $sort: PlanSort!) { plans(filter: $filter, sort: $sort) { totalCount correctedSearch nodes { code } } }`,
		object{"filter": filter, "sort": sort}).Get("plans")
	codes := kit.Strings(page.Get("nodes.#.code"))
	kit.Equal(t, "totalCount", int(page.Get("totalCount").Int()), len(codes))
	if corrected := page.Get("correctedSearch"); corrected.Value() != nil {
		codes = append(codes, "←", corrected.String())
	}
	return strings.Join(codes, " ")
}

func TestWhatCustomersType(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s := startWithPrepaidPlans(t, db)
		for searches, want := range map[string]string{
			"2gb; 2 GB; 2 Go":             "D E",
			"1.5gb; 1,5 go; 1.5 gb daily": "B A",
			"5gb":                         "C",
			"84days; 84 jours":            "B",
			"1 day":                       "D C",
			"1 year; 12 months":           "E",
			"1.5; 1.5g":                   "B A",
			"5g":                          "F C",
			"299":                         "A E",
			"₹299; rs 299; orbit 299":     "A",
			"1000":                        "E",
			"700 DA; 700 دج":              "MIDDLE",
			"1000 DA; ₹700":               "",
			"star play":                   "B",
			"moviebox":                    "E",
			"nimbos":                      "D F E ← nimbus",
			"orbit recharge":              "C B A ← orbit",
			"nimbos 598; orbt; 29999":     "",
			"عروض; أوريدو":                "MENU",
			"الفاتورة; جازي; جيزي":        "BILL",
			"موبيليس":                     "SMALL MIDDLE LARGE",
		} {
			for search := range strings.SplitSeq(searches, "; ") {
				kit.Equal(t, search, found(t, s.Client, object{"search": search}, "RELEVANCE"), want)
			}
		}
		kit.Equal(t, "relevance without a search", found(t, s.Client, nil, "RELEVANCE"), found(t, s.Client, nil, "PRICE_ASC"))
		kit.Equal(t, "names", found(t, s.Client, object{"search": "mix"}, "NAME_ASC"), "SMALL MIDDLE LARGE")
		kit.EqualJSON(t, s.Data(t, `{ operators(search: "جازي") { nodes { code } } }`, nil).Get("operators.nodes"), `[{"code":"Djezzy"}]`)
	})
}

func TestACorrectionIgnoresTheChipsAndHiddenPlans(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s := startWithPrepaidPlans(t, db)
		kit.Equal(t, "a match that the filter excludes", found(t, s.Client, object{"search": "nimbus", "operators": "B1"}, "PRICE_ASC"), "")
		kit.Equal(t, "a correction that the filter excludes", found(t, s.Client, object{"search": "nimbos", "operators": "B1"}, "PRICE_ASC"), "← nimbus")

		kit.Equal(t, "before hiding", found(t, s.Client, object{"search": "starplai"}, "PRICE_ASC"), "B ← starplay")
		setText(t, s, object{"target": "plan:digiledge:B1:B", "name": "Nimbos"})
		s.SetHidden(t, "plan:digiledge:B1:B", true)
		withHidden := func(search string) object { return object{"search": search, "availability": allAvailabilities} }
		kit.Equal(t, "a hidden plan's word", found(t, s.Client, object{"search": "starplai"}, "PRICE_ASC"), "")
		kit.Equal(t, "the same for an admin", found(t, s.Admin(), withHidden("starplai"), "PRICE_ASC"), "")
		kit.Equal(t, "a word that only a hidden plan has", found(t, s.Client, object{"search": "nimbos"}, "PRICE_ASC"), "D F E ← nimbus")
		kit.Equal(t, "the same for an admin", found(t, s.Admin(), withHidden("nimbos"), "PRICE_ASC"), "B")
	})
}

func TestACorrectionUsesOnlyPlansOfTheWantedAvailability(t *testing.T) {
	s, vendors := kit.StartWithVendors(t, kit.SQLite(t), kit.Setup{})
	lastDay := kit.Epoch.AddDate(0, 0, 1).Format(time.DateOnly)
	vendors.List("B1", kit.With(kit.BillerPlan("B1", "A", 10), object{"description": "Cricket", "effctvTo": lastDay}))
	s.Sync(t, models.Digiledge)
	kit.Equal(t, "on sale", found(t, s.Client, object{"search": "criket"}, "PRICE_ASC"), "A ← cricket")
	s.Clock.Advance(72 * time.Hour)
	kit.Equal(t, "expired", found(t, s.Client, object{"search": "criket"}, "PRICE_ASC"), "")
	kit.Equal(t, "expired and asked for", found(t, s.Client, object{"search": "criket", "availability": "EXPIRED"}, "PRICE_ASC"), "A ← cricket")

	vendors.List("B1", kit.With(kit.BillerPlan("B1", "A", 10), object{"description": "Vi offer", "effctvTo": lastDay}),
		kit.With(kit.BillerPlan("B1", "B", 401), object{"description": "Vi with 1GB"}))
	s.Sync(t, models.Digiledge)
	for typed, want := range map[string]string{"vi offer": "B ← vi", "vi401": "B ← vi 401", "1gb prepaid": "B ← 1gb"} {
		kit.Equal(t, typed+", beside an expired plan", found(t, s.Client, object{"search": typed}, "PRICE_ASC"), want)
	}
}

func TestAllowancesAndValue(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List("B1",
			kit.BillerPlan("B1", "daily", 299, "Validity", "28 Days", "Data", "1.5GB/day", "SMS", "100/day", "Calls", "Unlimited", "Talktime", "Rs. 7.47"),
			kit.BillerPlan("B1", "once", 61, "Validity", "1 month(renews on the same date) days", "Data", "6 GB"),
			kit.BillerPlan("B1", "endless", 49, "Validity", "1 Day", "Data", "Unlimited"),
			kit.With(kit.BillerPlan("B1", "vague", 10, "Data", "NA"), object{"description": "up to 2GB of backup"}))
		s.Sync(t, models.Digiledge)
		read := func(code string) string {
			return s.Data(t, `query($id: ID!) { plan(id: $id) { ... on BillerPlan {
				data { isUnlimited perDay total text } sms { total } calls { isUnlimited } talkTime { amount } pricePerDay { amount } pricePerGB { amount } } } }`,
				object{"id": "plan:digiledge:B1:" + code}).Get("plan|@values").Raw
		}
		kit.Equal(t, "daily", read("daily"),
			`[{"isUnlimited":false,"perDay":1536,"total":43008,"text":"1.5GB/day"},{"total":2800},{"isUnlimited":true},{"amount":"7.47"},{"amount":"10.68"},{"amount":"7.12"}]`)
		kit.Equal(t, "vague", read("vague"), `[null,null,null,null,null,null]`)

		for want, filter := range map[string]object{
			"endless daily":      {"dataPerDay": object{"gte": 1536}},
			"endless":            {"dataPerDay": object{"gte": 1537}},
			"daily":              {"dataPerDay": object{"lte": 2147483647}},
			"once":               {"dataTotal": object{"gte": 6144, "lte": 6144}},
			"endless once daily": {"dataTotal": object{"gte": -5}},
		} {
			kit.Equal(t, kit.JSON(filter), found(t, s.Client, filter, "PRICE_ASC"), want)
		}
		kit.Equal(t, "a tag's name counts with its allowance", found(t, s.Client, object{"search": "100 sms unlimited calls"}, "PRICE_ASC"), "daily")
		kit.Equal(t, "per day", found(t, s.Client, nil, "PRICE_PER_DAY_ASC"), "once daily endless vague")
		kit.Equal(t, "per GB", found(t, s.Client, nil, "PRICE_PER_GB_ASC"), "daily once endless vague")

		s.SetRule(t, object{"target": "plan:digiledge:B1:daily", "fixedPrice": "1400"})
		kit.Contains(t, "after a rule", read("daily"), `{"amount":"50.00"},{"amount":"33.33"}`)
		kit.Equal(t, "per day, after a rule", found(t, s.Client, nil, "PRICE_PER_DAY_ASC"), "once endless daily vague")
		kit.Equal(t, "per GB, after a rule", found(t, s.Client, nil, "PRICE_PER_GB_ASC"), "once daily endless vague")
	})
}

func TestTextThatWasEscapedForHTMLIsShownPlain(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		vendors.List(kit.BillerList, kit.Biller("B1", "Children&#39;s Academy &amp; Sons"))
		vendors.List("B1", kit.With(kit.BillerPlan("B1", "A&amp;B", 100, "Circle", "Jammu &amp;amp; Kashmir", "Pack validity (days)", "28"),
			object{"description": "R&D, A&copy, &copyright; &lt;b&gt;&#x20B9;5&nbsp;"}))
		vendors.List(kit.TopUps, kit.With(kit.Fixed("T", 100), object{"name": "Appels &eacute;t&eacute;", "operator": "M&amp;M"}))
		s.Sync(t, models.Digiledge)
		s.Sync(t, models.OneClickDz)
		kit.EqualJSON(t, s.Data(t, `{ plans(sort: NAME_ASC) { nodes { id name description operator { id name } ... on BillerPlan { circles } } } }`, nil).Get("plans.nodes"), `[
			{"id": "plan:oneclickdz:T", "name": "Appels été", "description": null, "operator": {"id": "operator:oneclickdz:M&amp;M", "name": "M&M"}},
			{"id": "plan:digiledge:B1:A&amp;B", "name": "Data · 28 days", "description": "R&D, A&copy, &copyright; <b>₹5", "circles": ["Jammu & Kashmir"],
				"operator": {"id": "operator:digiledge:B1", "name": "Children's Academy & Sons"}}]`)
		kit.Equal(t, "operators", s.Data(t, `{ operators(search: "academy amp") { nodes { id } } }`, nil).Get("operators.nodes").Raw, "[]")
	})
}

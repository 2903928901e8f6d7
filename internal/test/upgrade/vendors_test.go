package upgrade

import (
	"maps"
	"slices"
	"strconv"
	"testing"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
)

type object = kit.Object

// lists holds the invented rows of each scope. The recorded databases were synced from them, so a change to a row
// needs a new recording.
type lists map[string][]object

// heldRemovals is how many plans the biller TV stopped listing.
const heldRemovals = 6

func pack(code, name, operator string, amount int) object {
	return kit.With(kit.Fixed(code, amount), object{"name": name, "operator": operator})
}

// lastLists is what the vendors listed at a release's last sync.
func lastLists(r release.Release) lists {
	l := lists{
		kit.TopUps: {
			kit.With(kit.Dynamic("PREPAID", 40, 3999), object{"name": "📱 Recharge prépayée | تعبئة رصيد"}),
			kit.With(kit.Dynamic("GROS", 5000, 300_000), object{"name": "Gros", "operator": "GMobilis", "cost": nil}),
			pack("MIX50", "📞 MIX 50", "Mobilis", 50),
			pack("MIX100", "MIX 100", "Mobilis", 100),
			pack("MIX500", "🌐 MIX 500", "Mobilis", 500),
			pack("MIX1000", "MIX 1000", "Mobilis", 1000),
			pack("HAYLA500", "(Hayla) 500", "Djezzy", 500),
			pack("Hayla500", "(Hayla) 500", "Djezzy", 500),
			pack("ETUDIANT", "Étudiant: l'offre \"Campus\"; 100% \\ 4G", "Djezzy", 700),
			pack("PIXX200", "Pixx 200", "Pixx", 200),
			pack("GETMENU_Mobilis", "Mes offres", "Mobilis", 0),
			kit.With(pack("NUIT", "Nuit", "Djezzy", 30), object{"isEnabled": false}),
		},
		"TEL": {
			kit.BillerPlan("TEL", "1", 19, "Validity", "24 Hours", "Data", "1 GB"),
			kit.BillerPlan("TEL", "2", 299, "Validity", "28 Days", "Circle", "Kerala, Goa"),
			kit.BillerPlan("TEL", "3", 299, "Validity", "28 Days", "Circle", "Punjab"),
			kit.With(kit.BillerPlan("TEL", "4", 2999, "Validity", "1 Year"), object{"categoryType": "Music", "description": "गाने, पूरे साल"}),
			kit.With(kit.BillerPlan("TEL", "5", 99), object{"effctvFrom": "2019-01-01", "effctvTo": "2020-01-01"}),
			kit.With(kit.BillerPlan("TEL", "6", 149), object{"effctvFrom": "2090-01-01"}),
		},
		"TV": channels(2),
		kit.Subscriptions: {
			kit.With(kit.Subscription("gym", 149_900), object{
				"trial_period_in_days": 7, "max_limit_amount": object{"value": 200_000, "currency": "INR"},
				"start_date": "2024-01-01T00:00:00Z", "end_date": "2095-01-01T00:00:00Z", "created_at": "2023-12-01T08:30:00Z",
				"merchant_plan_reference": "ref-17", "merchant_metadata": object{"tier": "gold"},
			}),
			kit.With(kit.Subscription("tea", 9950), object{"frequency": "Week"}),
			kit.With(kit.Subscription("closed", 5000), object{"status": "INACTIVE"}),
		},
	}
	if r.Number >= 2 {
		l["RADIO"] = stations(100)
	}
	return l
}

// firstLists differs from lastLists by a plan that is withdrawn, one whose amount moves, a bad row and the held plans.
func firstLists(r release.Release) lists {
	l := lastLists(r)
	l[kit.TopUps] = append(l[kit.TopUps], pack("OLD", "Old 300", "Mobilis", 300))
	l["TEL"][0]["amountInRupees"] = 15
	l["TV"] = channels(2 + heldRemovals)
	if r.Number >= 2 {
		l["RADIO"] = stations(1)
	}
	l[kit.Subscriptions] = append(l[kit.Subscriptions], kit.With(kit.Subscription("broken", 0), object{"amount": "much"}))
	return l
}

func channels(count int) []object {
	var rows []object
	for i := 1; i <= count; i++ {
		row := kit.BillerPlan("TV", strconv.Itoa(i), 120*i, "Validity", strconv.Itoa(2*i)+" Months")
		rows = append(rows, kit.With(row, object{"categoryType": "Channels"}))
	}
	return rows
}

// stations are the plans of the biller RADIO, which went from rupees to paise. Release 2 was the first to hold that.
func stations(factor int) []object {
	var rows []object
	for i := 1; i <= 5; i++ {
		rows = append(rows, kit.BillerPlan("RADIO", strconv.Itoa(i), (40+i)*factor))
	}
	return rows
}

func (l lists) serveFrom(vendors *kit.Vendors) {
	for _, scope := range slices.Sorted(maps.Keys(l)) {
		vendors.List(scope, l[scope]...)
	}
}

func startVendors(t *testing.T, l lists) *kit.Vendors {
	vendors := kit.NewVendors(t)
	l.serveFrom(vendors)
	return vendors
}

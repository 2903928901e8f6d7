package revise_test

import (
	"cmp"
	"strings"
	"testing"
	"time"

	"plangraph/internal/revise"
	"plangraph/internal/test/kit"
	"plangraph/models"
)

const (
	provider = "provider:digiledge"
	operator = "operator:digiledge:B"
	planID   = "plan:digiledge:B:1"
)

var (
	now   = time.Date(2031, 3, 10, 12, 0, 0, 0, time.UTC)
	lists = []string{"public", "agents"}
)

func number(text string) models.Decimal {
	parsed, err := models.ParseDecimal(text)
	if err != nil {
		panic(err)
	}
	return parsed
}

func rupees(amount int64) *models.Money { return &models.Money{Minor: 100 * amount, Currency: "INR"} }

// listing is a plan of 1000 whose provider states no cost.
func listing(edits ...func(*models.Listing)) *models.Listing {
	l := &models.Listing{ID: planID, OperatorID: operator, Provider: models.Digiledge, Kind: models.KindFixed, Name: "Big", IsEnabled: true, FaceValue: rupees(1000)}
	for _, edit := range edits {
		edit(l)
	}
	return l
}

func costing(multiplier string) func(*models.Listing) {
	return func(l *models.Listing) { l.CostMultiplier = new(number(multiplier)) }
}

func ranging(lowest, highest int64) func(*models.Listing) {
	return func(l *models.Listing) {
		l.Kind, l.FaceValue, l.MaxAmount = models.KindDynamic, rupees(lowest), rupees(highest)
	}
}

func rule(list string, r models.PriceRule) revise.Change {
	if r.TargetID = cmp.Or(r.TargetID, provider); list != "public" {
		r.OwnPriceList = list
	}
	return revise.Change{Key: revise.KeyOfRule(&r), After: revise.Value{Rule: &r}}
}

func onCost(list, percent string) revise.Change {
	return rule(list, models.PriceRule{Base: new(models.BaseCost), Percent: number(percent)})
}

func onFaceValue(list, percent string) revise.Change {
	return rule(list, models.PriceRule{Base: new(models.BaseFaceValue), Percent: number(percent)})
}

func fixedAt(price string) revise.Change {
	return rule("public", models.PriceRule{TargetID: planID, FixedPrice: new(number(price)), FixedForFaceValue: rupees(1000)})
}

func commission(target, multiplier, flat string) revise.Change {
	c := &models.Commission{TargetID: target, Multiplier: number(multiplier), Flat: number(flat)}
	return revise.Change{Key: revise.Key{Kind: revise.Commission, ID: target}, After: revise.Value{Commission: c}}
}

// promotion runs between two days, counted from now.
func promotion(list, percent string, from, until int) revise.Change {
	p := &models.Promotion{
		ID: "promotion:" + list, TargetIDs: []string{operator}, PriceListCodes: []string{list}, StartsAt: now.AddDate(0, 0, from),
		Discount: models.Discount{PercentOff: new(number(percent)), EndsAt: now.AddDate(0, 0, until)},
	}
	return revise.Change{Key: revise.Key{Kind: revise.Promotion, ID: p.ID}, After: revise.Value{Promotion: p}}
}

func deleted(c revise.Change) revise.Change { return revise.Change{Key: c.Key, Before: c.After} }

func all(changes ...revise.Change) []revise.Change { return changes }

// shelf is one stored plan with its settings.
type shelf struct {
	job      revise.Job
	settings *revise.Settings
	plan     *revise.Plan
	offers   []*models.PlanRecord
}

func newShelf(l *models.Listing, changes []revise.Change) *shelf {
	s := &shelf{job: revise.Job{Now: now, PriceLists: lists}, settings: revise.NewSettings(), offers: make([]*models.PlanRecord, len(lists))}
	s.revise(revise.Edit{Listing: l}, changes)
	return s
}

func (s *shelf) revise(edit revise.Edit, changes []revise.Change) *revise.Revision {
	for _, change := range changes {
		s.settings.Set(change.Key, change.After)
	}
	edit.ID, s.job.Calendar = planID, s.job.Calendar.After(changes, now)
	r := s.job.Revise(edit, s.plan, s.offers, s.settings)
	s.plan = &r.After
	for i, offer := range r.Offers {
		s.offers[i] = offer.After
	}
	return r
}

func (s *shelf) prices() string {
	return s.offers[0].Price.Amount().String() + " " + s.offers[1].Price.Amount().String()
}

func TestEveryListIsPricedFromOneCost(t *testing.T) {
	atCost := onCost("public", "0")
	for name, c := range map[string]struct {
		listing  *models.Listing
		settings []revise.Change
		want     string
	}{
		"each list's own markup":       {listing(), all(commission(provider, "0.96", "0"), onCost("public", "3"), onCost("agents", "1")), "988.80 969.60"},
		"the most specific commission": {listing(), all(commission(provider, "0.99", "0"), commission(operator, "0.97", "0"), atCost), "970.00 970.00"},
		"a percentage and a flat":      {listing(), all(commission(planID, "0.98", "1.50"), atCost), "978.50 978.50"},
		"never below half":             {listing(), all(commission(operator, "1", "800"), atCost), "500.00 500.00"},
		"a surcharge":                  {listing(), all(commission(operator, "1.02", "0"), fixedAt("1005")), "1020.00 1020.00"},
		"the provider's word first":    {listing(costing("0.97")), all(commission(planID, "0.9", "5"), atCost), "970.00 970.00"},
		"a provider's fee":             {listing(costing("0.9"), func(l *models.Listing) { l.CostFlat = number("0.943054") }), all(atCost), "900.95 900.95"},
		"no cost":                      {listing(), all(onFaceValue("public", "-2")), "1000.00 1000.00"},
	} {
		kit.Equal(t, name, newShelf(c.listing, c.settings).prices(), c.want)
	}
}

func TestWhatAChangeWritesAndRemembers(t *testing.T) {
	hide := revise.Change{Key: revise.Key{Kind: revise.Flag, ID: operator}, After: revise.Value{IsHidden: true}}
	rename := revise.Change{Key: revise.Key{Kind: revise.Text, ID: planID}, After: revise.Value{Text: &models.Text{Name: "Grand"}}}
	for name, c := range map[string]struct {
		edit    revise.Edit
		changes []revise.Change
		isSync  bool
		want    []string
	}{
		"nothing":                    {},
		"a cost that moves no price": {changes: all(commission(operator, "0.9", "0"))},
		"a rule for one list": {changes: all(onCost("agents", "1")),
			want: []string{"feed agents", "RULE price agents 1000.00 969.60"}},
		"a commission that moves prices": {changes: all(commission(operator, "1.01", "0")),
			want: []string{"feed public", "feed agents", "COMMISSION price public 1000.00 1010.00", "COMMISSION price agents 1000.00 1010.00"}},
		"a running promotion": {changes: all(promotion("public", "2", 0, 1)),
			want: []string{"feed public", "PROMOTION price public 1000.00 980.00"}},
		"a coming promotion": {changes: all(promotion("public", "2", 1, 2))},
		"a flag":             {changes: all(hide), want: []string{"listing", "feed public", "feed agents"}},
		"a text":             {changes: all(rename), want: []string{"listing", "feed public", "feed agents"}},
		"a withdrawal": {edit: revise.Edit{Withdraw: true}, isSync: true,
			want: []string{"listing", "feed public", "feed agents", "SYNC availability  AVAILABLE WITHDRAWN"}},
		"a provider's new cost": {edit: revise.Edit{Listing: listing(costing("0.95"))}, isSync: true,
			want: []string{"listing", "SYNC costMultiplier   0.95"}},
	} {
		s := newShelf(listing(), all(commission(provider, "0.96", "0")))
		s.job.IsSync = c.isSync
		r := s.revise(c.edit, c.changes)
		var got []string
		if r.IsListingNew {
			got = append(got, "listing")
		}
		for _, offer := range r.Offers {
			if offer.IsForFeed {
				got = append(got, "feed "+offer.PriceList)
			}
		}
		for _, entry := range s.job.History(nil, r) {
			got = append(got, strings.Join([]string{string(entry.Cause), entry.Field, entry.PriceList, entry.Before, entry.After}, " "))
		}
		kit.Equal(t, name, got, c.want)
	}
}

func TestAWithdrawnPlanIsPricedWhenItReturns(t *testing.T) {
	l := listing(costing("0.9"))
	s := newShelf(l, all(promotion("public", "2", 0, 1)))
	s.revise(revise.Edit{Withdraw: true}, nil)
	kit.Equal(t, "withdrawn, without its promotion", s.prices(), "1000.00 1000.00")
	s.revise(revise.Edit{}, all(onCost("public", "5")))
	kit.Equal(t, "after a rule", s.prices(), "1000.00 1000.00")
	s.revise(revise.Edit{Listing: l}, nil)
	kit.Equal(t, "back", s.prices(), "926.10 945.00")
}

func TestWarningsAreOfWhatIsNew(t *testing.T) {
	roundedUp := func(step string) revise.Change {
		return rule("public", models.PriceRule{Base: new(models.BaseCost), Percent: number("3"), RoundUpTo: new(number(step))})
	}
	cheap := listing(costing("0.5"))
	for name, c := range map[string]struct {
		listing         *models.Listing
		before, changes []revise.Change
		want            []models.WarningCode
	}{
		"a modest markup":        {listing(costing("0.96")), nil, all(onCost("public", "3")), nil},
		"a fifth exactly":        {cheap, nil, all(onFaceValue("public", "-20")), nil},
		"more than a fifth":      {cheap, nil, all(onFaceValue("public", "-20.01")), []models.WarningCode{models.WarnLargeMove}},
		"a zero too many":        {cheap, nil, all(fixedAt("10000")), []models.WarningCode{models.WarnLargeMove, models.WarnAboveFaceValue}},
		"above face value still": {cheap, all(onFaceValue("public", "1")), all(onFaceValue("public", "2")), nil},
		"between the ends":       {listing(costing("0.97"), ranging(100, 1000)), nil, all(roundedUp("10")), []models.WarningCode{models.WarnAboveFaceValue}},
		"within a long step":     {listing(costing("0.97"), ranging(5000, 10000)), nil, all(roundedUp("500")), []models.WarningCode{models.WarnAboveFaceValue}},
		"rounded, but below":     {listing(costing("0.9"), ranging(200, 1000)), nil, all(roundedUp("10")), nil},
		"no margin":              {listing(costing("0.96")), nil, all(onCost("public", "0")), []models.WarningCode{models.WarnAtCost}},
		"at cost still":          {listing(costing("0.96")), all(onFaceValue("public", "-5")), all(onFaceValue("public", "-6")), nil},
		"a fixed price below cost, where the plan was at cost already": {
			listing(), all(commission(provider, "1.02", "0")), all(fixedAt("1005")), []models.WarningCode{models.WarnAtCost}},
		"a promotion that stops at cost": {listing(costing("0.96")), nil, all(promotion("agents", "5", 0, 1)), []models.WarningCode{models.WarnAtCost}},
		"a rule under which a coming promotion stops at cost": {
			listing(costing("0.96")), all(promotion("agents", "3", 7, 8)), all(onFaceValue("agents", "-2")), []models.WarningCode{models.WarnAtCost}},
		"next week's public promotion": {cheap, nil, all(promotion("public", "5", 7, 8)), []models.WarningCode{models.WarnAbovePublic}},
		"the agents' promotion ends first": {
			cheap, nil, all(promotion("public", "5", 0, 8), promotion("agents", "5", 0, 4)), []models.WarningCode{models.WarnAbovePublic}},
		"a coming promotion called off": {cheap, all(promotion("agents", "30", 7, 8)), all(deleted(promotion("agents", "30", 7, 8))), nil},
		"a discount without a cost":     {listing(), nil, all(onFaceValue("public", "-2")), []models.WarningCode{models.WarnCostUnknown}},
	} {
		s := newShelf(c.listing, c.before)
		warnings := revise.NewWarnings(now, s.job.Calendar, s.job.Calendar.After(c.changes, now))
		warnings.Add(s.revise(revise.Edit{}, c.changes))
		var got []models.WarningCode
		for _, finding := range warnings.Findings() {
			got = append(got, finding.Code)
			kit.Equal(t, name+": plans", finding.Plans, 1)
		}
		kit.Equal(t, name, got, c.want)
	}
}

func TestMovesComeLargestFirstAsAShareOfThePrice(t *testing.T) {
	var moves revise.Moves
	fee := rule("public", models.PriceRule{Base: new(models.BaseFaceValue), Fee: number("1")})
	for i := range int64(200) {
		moves.Add(newShelf(listing(func(l *models.Listing) { l.FaceValue = rupees(1 + i*37%200) }), nil).revise(revise.Edit{}, all(fee)))
	}
	kit.Equal(t, "plans", moves.Plans, 200)
	kit.Equal(t, "moves listed", len(moves.Largest()), revise.MaxListedMoves)
	for i, move := range moves.Largest() {
		kit.Equal(t, "price before", move.Before, *rupees(int64(1 + i/2)))
		kit.Equal(t, "list", move.PriceList, lists[i%2])
	}
}

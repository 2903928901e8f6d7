package described

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
	"time"

	"golang.org/x/text/unicode/norm"

	"plangraph/models"
	"plangraph/providers/internal/batch"
	"plangraph/providers/internal/wire"
)

var planKeys = []string{
	"code", "kind", "name", "description", "operator", "operatorCode", "country", "currency",
	"faceValue", "minAmount", "maxAmount", "cost", "commissionPercent", "feePercent", "fee", "receives", "receivesCurrency",
	"enabled", "availableFrom", "availableUntil", "category", "circles", "validity", "tags", "frequency", "trialDays",
}

var (
	kinds      = []models.PlanKind{models.KindFixed, models.KindDynamic, models.KindBiller, models.KindSubscription}
	setAmounts = []models.PlanKind{models.KindFixed, models.KindBiller, models.KindSubscription}
	// kindsWith holds the keys that not every kind has.
	kindsWith = map[string][]models.PlanKind{
		"faceValue": setAmounts, "cost": setAmounts, "receives": setAmounts,
		"minAmount": {models.KindDynamic}, "maxAmount": {models.KindDynamic},
		"category": {models.KindBiller}, "circles": {models.KindBiller}, "validity": {models.KindBiller}, "tags": {models.KindBiller},
		"frequency": {models.KindSubscription}, "trialDays": {models.KindSubscription},
	}
)

// plan reads one object with a plan's keys. It keeps the first problem, and reads on.
type plan struct {
	file       *File
	fields     map[string]any
	origin     origin
	validities validities
	problem    error
}

func (p *plan) refuse(format string, args ...any) {
	if p.problem == nil {
		p.problem = fmt.Errorf(format, args...)
	}
}

// listing leaves the ID and the operator to its caller. Look at problem afterwards.
func (p *plan) listing(code string) models.Listing {
	l := models.Listing{Kind: p.kind(), Name: cmp.Or(p.text("name"), code), Description: models.OptionalText(p.text("description"))}
	p.checkKeys(l.Kind)
	if currency := strings.ToUpper(p.text("currency")); currency != "" && currency != p.file.Profile.Currency {
		p.refuse("the row is in %.3q, not in %s; check %s", currency, p.file.Profile.Currency, p.file.currencyOrigin)
	}
	if l.Kind == models.KindDynamic {
		l.FaceValue, l.MaxAmount = p.money("minAmount"), p.money("maxAmount")
	} else {
		l.FaceValue = p.money("faceValue")
	}
	l.Receives = p.receives(l.FaceValue)
	p.readCost(&l)

	sale := p.sale()
	l.IsEnabled, l.ProviderStatus = p.isOn(), sale.ProviderStatus
	l.AvailableFrom, l.AvailableUntil = p.time("availableFrom"), sale.AvailableUntil
	switch l.Kind {
	case models.KindBiller:
		l.BillerTerms = p.billerTerms()
	case models.KindSubscription:
		l.SubscriptionTerms = p.subscriptionTerms()
	}
	return l
}

func (p *plan) kind() models.PlanKind {
	kind := models.PlanKind(strings.ToUpper(p.text("kind")))
	switch {
	case kind == "" && !isBlank(p.fields["minAmount"]):
		return models.KindDynamic
	case kind == "":
		return models.KindFixed
	case !slices.Contains(kinds, kind):
		p.refuse("kind is not fixed, dynamic, biller or subscription")
	}
	return kind
}

// checkKeys lets a key of another kind pass if it is blank, as in a list of several kinds. Of several bad keys, it names the first by name.
func (p *plan) checkKeys(kind models.PlanKind) {
	var bad []string
	for key, value := range p.fields {
		if allowed := kindsWith[key]; !slices.Contains(planKeys, key) || allowed != nil && !slices.Contains(allowed, kind) && !isBlank(value) {
			bad = append(bad, key)
		}
	}
	if bad == nil {
		return
	}
	key := slices.Min(bad)
	switch allowed := kindsWith[key]; {
	case key == "cost":
		p.refuse("cost is not for a %s plan; give commissionPercent or fee", strings.ToLower(string(kind)))
	case allowed != nil:
		p.refuse("%s is not for a %s plan, but for the kind %s", key, strings.ToLower(string(kind)), strings.ToLower(string(allowed[0])))
	default:
		key = fmt.Sprintf("%.40s", key)
		p.refuse("a plan has the unknown key %q%s", key, suggestion(key, planKeys))
	}
}

// text is for a value that is shown. Its accents are composed, since an operator's name may be its ID, whoever saved the file.
func (p *plan) text(key string) string { return norm.NFC.String(wire.Shown(p.code(key))) }

// code is for a value that must stay as it is.
func (p *plan) code(key string) string {
	value := p.fields[key]
	if isBlank(value) {
		return ""
	}
	text, ok := identifier(value)
	if !ok {
		p.refuse("%s is a list or an object, not text", key)
	} else if err := p.origin.checkText(key, text); err != nil {
		p.refuse("%s: %v", key, err)
		return ""
	}
	return text
}

var (
	onWords = []string{
		"true", "yes", "y", "1", "on", "active", "enabled", "available", "live", "instock", "oui", "vrai", "actif", "disponible", "نعم",
	}
	offWords = []string{"false", "no", "n", "0", "outofstock", "soldout", "non", "faux", "inactif", "indisponible", "لا"}
)

func (p *plan) status() string {
	text, _ := identifier(p.fields["enabled"])
	if strings.HasPrefix(text, "-") || strings.Contains(text, ".") { // folding would make 1 of -1
		return ""
	}
	return wire.Fold(text)
}

func (p *plan) isOn() bool {
	_, isStated := p.fields["enabled"]
	return !isStated || slices.Contains(onWords, p.status())
}

// sale is readable however bad the plan's other keys are. A plan that is neither on nor off lacks a status, which the guard judges.
func (p *plan) sale() models.SaleStatus {
	word, _ := p.fields["enabled"].(string)
	return models.SaleStatus{
		IsOff:          slices.Contains(offWords, p.status()) || batch.IsOffWord(wire.Text(word)),
		ProviderStatus: fmt.Sprintf("%.100s", wire.Clean(word)),
		AvailableUntil: p.time("availableUntil"),
	}
}

// time reads a time without a zone as UTC. A last day is on sale to its end.
func (p *plan) time(key string) *time.Time {
	text := p.code(key)
	if text == "" {
		return nil
	}
	at, ok := wire.ParseTime(text)
	switch {
	case !ok:
		p.refuse("%s is not a date such as 2031-03-10, or can be read in two ways", key)
		return nil
	case key == "availableUntil" && !strings.Contains(text, ":"):
		return at.DayEnd(time.UTC)
	default:
		return at.Instant()
	}
}

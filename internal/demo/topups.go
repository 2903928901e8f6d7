package demo

import (
	"encoding/json"
	"fmt"
	"slices"
	"strings"
)

// topUp is a OneClickDz plan. It is dynamic if it has a maximum.
type topUp struct {
	Code      string      `json:"code"`
	Name      string      `json:"name"`
	Operator  string      `json:"operator"`
	Cost      json.Number `json:"cost,omitempty"`
	IsEnabled bool        `json:"isEnabled"`
	Amount    *int        `json:"amount,omitempty"`
	MinAmount int         `json:"min_amount,omitempty"`
	MaxAmount int         `json:"max_amount,omitempty"`
}

var topUpCosts = map[string]json.Number{"Mobilis": "0.96", "Djezzy": "0.9925", "Ooredoo": "0.99", "Pixx": "0.975"}

// staples come first in every catalog. The docs cite them by code.
var staples = slices.Concat(
	[]topUp{
		ranged("PREPAID", "📱 Recharge prépayée | تعبئة رصيد", "Mobilis", 40, 3999),
		mix("Mobilis", 500),
		ranged("PREPAID", "📱 Recharge prépayée | تعبئة رصيد", "Djezzy", 100, 10_000),
		ranged("GROS", "📦 Gros Mobilis | بيع بالجملة", "GMobilis", 5000, 300_000),
		menu("Mobilis"),
		ranged("PREPAID", "📱 Recharge prépayée | تعبئة رصيد", "Ooredoo", 50, 5000),
		ranged("GROS", "📦 Gros Djezzy | بيع بالجملة", "GDjezzy", 10_000, 200_000),
		ranged("GROS", "📦 Gros Ooredoo | بيع بالجملة", "GOoredoo", 10_000, 250_000),
	},
	forEachNetwork(func(network string) []topUp {
		return []topUp{
			ranged("FACTURE", "🧾 Facture | دفع فاتورة", network, 100, 20_000),
			ranged("INTERNATIONAL", "🌍 Crédit international | رصيد دولي", network, 200, 8000),
			ranged("PRO", "💼 Recharge entreprise | تعبئة المؤسسات", network, 1000, 50_000),
			ranged("MODEM", "📶 Recharge modem 4G | تعبئة المودم", network, 500, 6500),
			mix(network, 100), mix(network, 1000), mix(network, 2000),
		}
	}),
	[]topUp{mix("Djezzy", 50), menu("Djezzy"), menu("Ooredoo")},
)

func forEachNetwork(plans func(network string) []topUp) []topUp {
	return slices.Concat(plans("Mobilis"), plans("Djezzy"), plans("Ooredoo"))
}

func ranged(prefix, name, operator string, least, most int) topUp {
	code := prefix + "_" + strings.ToUpper(strings.TrimPrefix(operator, "G"))
	return topUp{Code: code, Name: name, Operator: operator, MinAmount: least, MaxAmount: most}
}

func mix(operator string, amount int) topUp {
	code := fmt.Sprintf("MIX%d_%s", amount, strings.ToUpper(operator))
	return topUp{Code: code, Name: fmt.Sprintf("📞🌐 Mix %d | مكالمات وإنترنت", amount), Operator: operator, Amount: &amount}
}

func menu(operator string) topUp {
	return topUp{Code: "GETMENU_" + operator, Name: "📋 Mes offres | إظهار عروض الرقم", Operator: operator, Amount: new(0)}
}

var packFamilies = []struct{ code, name, arabic string }{
	{"NET", "🌐 Internet", "إنترنت"},
	{"SOCIAL", "💬 Réseaux sociaux", "شبكات التواصل"},
	{"NUIT", "🌙 Nuit", "عرض الليل"},
	{"WEEKEND", "🎉 Week-end", "نهاية الأسبوع"},
	{"CAMPUS", "🎓 Étudiant", "عرض الطالب"},
	{"GAMING", "🎮 Gaming", "ألعاب"},
	{"ROAMING", "✈️ Roaming", "تجوال"},
}

func (c *Catalog) topUp(i int) topUp {
	var plan topUp
	if i < len(staples) {
		plan = c.staple(i)
	} else {
		plan = c.pack(i)
	}
	plan.Cost = topUpCosts[plan.Operator] // none for wholesale
	return plan
}

func (c *Catalog) staple(i int) topUp {
	plan := staples[i]
	plan.IsEnabled = true
	const cited = 5
	if c.isDefault && i < cited {
		return plan
	}
	switch shift := 10 * c.seedStep(); {
	case plan.MaxAmount > 0:
		plan.MinAmount += shift
	case *plan.Amount > 0:
		plan.Amount = new(*plan.Amount + shift)
	}
	return plan
}

func (c *Catalog) pack(i int) topUp {
	roll := newDice(topUpStream, i)
	family := pickSkewed(roll, packFamilies)
	operator := [...]string{"Mobilis", "Djezzy", "Ooredoo", "Pixx"}[i%4]
	gigabytes := pick(roll, []int{1, 2, 3, 5, 10, 15, 25, 40, 60})
	return topUp{
		Code:      fmt.Sprintf("%s%d_%s_%d", family.code, gigabytes, strings.ToUpper(operator), i),
		Name:      fmt.Sprintf("%s %d Go | %s", family.name, gigabytes, family.arabic),
		Operator:  operator,
		IsEnabled: stageOf(i) == onSale, // the vendor has no dates
		Amount:    new(50*gigabytes + 10*c.priceStep(i)),
	}
}

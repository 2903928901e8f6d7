package api

import (
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/tidwall/gjson"

	"plangraph/internal/test/kit"
	"plangraph/models"
)

const inEachLanguage = `{ en: message fr: message(locale: "fr-DZ") ar: message(locale: "ar") de: message(locale: "de") }`

// unworded matches a message's name or a placeholder that reached the reader.
var unworded = regexp.MustCompile(`\{\w+\}|\b(alert|cause|field|hold|list|promotion|quote|rule|staff|sync|text)\.[a-z]`)

func expectTranslated(t *testing.T, got gjson.Result, english, french string) {
	t.Helper()
	kit.Contains(t, "English", got.Get("en").String(), english)
	kit.Contains(t, "French", strings.NewReplacer("\u00a0", " ", "\u202f", " ").Replace(got.Get("fr").String()), french)
	kit.Equal(t, "an unknown language", got.Get("de").String(), got.Get("en").String())
	kit.Equal(t, "Arabic in "+got.Raw, regexp.MustCompile(`\p{Arabic}`).MatchString(got.Get("ar").String()), true)
	kit.Equal(t, "what is not worded", unworded.FindString(got.Raw), "")
}

func TestRefusalsComeInTheReadersLanguage(t *testing.T) {
	t.Parallel()
	s, vendors := kit.StartWithVendors(t, kit.SQLite(t), kit.Setup{})
	vendors.List(kit.TopUps, kit.Fixed("F", 1000))
	s.Sync(t, models.OneClickDz)
	const plan = `"plan:oneclickdz:F"`
	for _, c := range []struct{ call, english, french string }{
		{`setPriceRule(input: {target: ` + plan + `, base: COST, fee: "0.001"})`, "fee is no amount of money: more decimals than the 2 of DZD", "le supplément a trop de décimales"},
		{`setPriceRule(input: {target: ` + plan + `, fixedPrice: "999999999999999"})`, "fixedPrice is no amount of money: too large", "le prix fixe est trop élevé"},
		{`setPriceRule(input: {target: ` + plan + `, base: COST, roundUpTo: 0})`, "roundUpTo must be above zero", "l’arrondi doit être supérieur à zéro"},
		{`setHidden(target: "oneclickdz", hidden: true)`, "has this ID; did you mean provider:oneclickdz?", "vouliez-vous dire provider:oneclickdz ?"},
		{`setPromotion(input: {name: "x", targets: [` + plan + `], amountOff: 0, endsAt: "2099-01-01"})`, "amountOff must be above zero", "le montant de la remise"},
		{`createPriceListKey(priceList: "public", label: "")`, "label must be one line of 1 to 100 characters", "le libellé doit tenir"},
		{`deletePriceList(code: "a{b")`, `no price list has the code "a{b"`, `le code "a{b"`},
		{`setText(input: {target: "provider:oneclickdz", name: "x"})`, "only plans and operators have texts", "seuls les offres"},
		{`addStaffMember(name: "", role: VIEWER)`, "name must be one line", "le nom doit tenir"},
		{`acceptHeldChange(id: "x")`, "no change with this ID is held", "aucun changement"},
	} {
		expectTranslated(t, s.Admin().Data(t, `mutation { done: `+c.call+` { errors `+inEachLanguage+` } }`, nil).Get("done.errors.0"), c.english, c.french)
	}

	quote := func(item string) gjson.Result {
		return s.Data(t, `{ quotes(items: [{planId: `+plan+item+`}]) { error `+inEachLanguage+` } }`, nil).Get("quotes.0.error")
	}
	expectTranslated(t, quote(`, budget: 5`), "the price, 1000.00 DZD, is over the budget", "le prix, 1 000,00 DA, dépasse")
	vendors.List(kit.TopUps, kit.Fixed("G", 1000))
	s.AcceptRemovals(t, models.OneClickDz)
	expectTranslated(t, quote(""), "this plan is WITHDRAWN", "cette offre est retirée")
}

func TestAWarningNamesThePlanAndTheListAsItsReaderKnowsThem(t *testing.T) {
	t.Parallel()
	d := openDesk(t, kit.SQLite(t), kit.Setup{})
	d.NewPriceList(t, "kiosks", "Les kiosques")
	d.commit(t, object{"setText": object{"target": packPlan, "locale": "fr", "name": "Forfait été"}})
	reply := d.Admin().Data(t, `query($input: ChangesetInput!) { previewChangeset(input: $input) { warnings `+inEachLanguage+` } }`,
		object{"input": editing(ruleEdit(object{"target": packPlan, "priceList": "kiosks", "fixedPrice": 10_000}))})
	expectTranslated(t, reply.Get("previewChangeset.warnings.0"), "on the list “Les kiosques”", "Forfait été passe de 1 000,00 DA à 10 000,00 DA sur la liste « Les kiosques »")
}

func TestTheCauseOfAFailedSyncComesInTheReadersLanguage(t *testing.T) {
	t.Parallel()
	s := openShop(t, kit.SQLite(t), suppliers[0], kit.Setup{})
	s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
	for _, c := range []struct {
		fault           http.HandlerFunc
		english, french string
	}{
		{kit.Answer(http.StatusOK, `{"success": true}`), "OneClickDz cannot be synced: ", "OneClickDz : ce qu’il envoie est inutilisable"},
		{kit.Answer(http.StatusNotFound, ""), "OneClickDz cannot be synced: HTTP 404", "OneClickDz : il ne répond pas, ou pas à cette adresse (détail en anglais : HTTP 404"},
		{kit.Answer(http.StatusForbidden, ""), "OneClickDz cannot be synced: credentials refused", "OneClickDz : il refuse vos identifiants"},
	} {
		s.vendors.Fault(s.scope, c.fault)
		s.lists(t, s.usual, `{"status": "FAILED"}`)
		expectTranslated(t, s.Admin().Data(t, `{ alerts `+inEachLanguage+` }`, nil).Get("alerts.0"), c.english, c.french)
	}
}

func TestAlertsAndHeldChangesComeInTheReadersLanguage(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		chat := newChat(t, func() {})
		chat.setup.Env = append(chat.setup.Env, "PLANGRAPH_LOCALE=ar-DZ")
		s := openShop(t, db, suppliers[0], chat.setup)
		s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
		s.lists(t, s.usual[:2], `{}`)

		got := s.Admin().Data(t, `{ alerts `+inEachLanguage+` providers { heldChanges {
			en: examples fr: examples(locale: "fr") ar: examples(locale: "ar") de: examples(locale: "de") } } }`, nil)
		expectTranslated(t, got.Get("alerts.0"), "most plans are no longer listed; 18 withdrawals will be held", "18 retraits")
		expectTranslated(t, got.Get("providers.0.heldChanges.0"), ": would be withdrawn", "serait retirée")
		kit.Contains(t, "the chat", chat.await(t, s.Server, 1), "لم تعد معظم العروض مدرجة")

		s.vendors.Fault(s.scope, kit.Answer(http.StatusBadRequest, `{"error": {"code": "X", "message": "@all"}}`))
		s.lists(t, s.usual, `{"status": "FAILED"}`)
		failing := chat.await(t, s.Server, 2)
		kit.Contains(t, "the chat", failing, "تعذّرت مزامنة \u2068OneClickDz\u2069")
		expectNone(t, failing, "@")

		db.Exec(t, "UPDATE alerts SET translatable = NULL WHERE kind = 'SYNC_FAILING'") // as release 2 left it
		s.vendors.Fault(s.scope, nil)
		s.lists(t, s.usual, `{"status": "SUCCEEDED"}`)
		ended := chat.await(t, s.Server, 3)
		kit.Contains(t, "the chat", ended, "OneClickDz cannot be synced")
		expectNone(t, ended, "راجع التغيير")
	})
}

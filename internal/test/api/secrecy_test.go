package api

import (
	"regexp"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/vektah/gqlparser/v2/ast"

	"plangraph/internal/app"
	"plangraph/internal/test/kit"
)

// transports send one operation each way that the server offers.
func transports(t *testing.T, c kit.Client) map[string]func(query string, variables object) kit.Reply {
	socket := c.Connect(t, nil)
	return map[string]func(string, object) kit.Reply{
		"POST": func(query string, variables object) kit.Reply { return c.Post(t, query, variables) },
		"GET":  func(query string, variables object) kit.Reply { return c.Get(t, query, variables) },
		"multipart": func(query string, variables object) kit.Reply {
			return c.With("Accept", "multipart/mixed").Post(t, query, variables)
		},
		"websocket": func(query string, variables object) kit.Reply { return socket.Run(t, query, variables) },
		"events": func(query string, variables object) kit.Reply {
			reply, _ := c.Listen(t, query, variables).Next()
			return reply
		},
	}
}

func listSecretCatalog(vendors *kit.Vendors, cost, merchant string) {
	costed := func(row object) object { return kit.With(row, object{"cost": cost}) }
	vendors.List(kit.TopUps, costed(kit.Fixed("F", 1000)), costed(kit.Dynamic("D", 500, 2000)), costed(kit.Fixed("GETMENU_Mobilis", 0)))
	vendors.List("B1", kit.BillerPlan("B1", "1", 1000, "Validity", "28 Days", "Circle", "Goa"))
	vendors.List(kit.Subscriptions, kit.With(kit.Subscription("S", 100), object{
		"merchant_plan_reference": merchant + "-reference", "merchant_metadata": object{merchant + "-key": merchant + "-value"},
	}))
}

const anyPromotion = `(input: {name: "Any", targets: ["` + mobilis + `"], percentOff: 1, endsAt: "2040-01-01"})`

const anyChangeset = `(input: {edits: [{setRule: {target: "` + algerian + `", base: COST, percent: 50}}]})`

var secretCatalogArguments = map[string]string{
	"Mutation.addStaffMember": `(name: "x", role: OWNER)`, "Mutation.setStaffRole": `(id: "x", role: OWNER)`,
	"Mutation.replaceStaffKey": `(id: "x")`, "Mutation.removeStaffMember": `(id: "x")`,

	"Query.plans": "(first: 5)", "Operator.plans": "(first: 3)", "Query.operators": "(first: 2)", "Query.planChanges": "(first: 5)",
	"Query.plan": `(id: "plan:oneclickdz:F")`, "Query.node": `(id: "plan:oneclickdz:D")`, "Query.phoneNumber": `(number: "0661234567")`,
	"Query.nodes": `(ids: ["plan:oneclickdz:F", "plan:oneclickdz:D", "plan:digiledge:B1:1", "plan:pinelabs:S", "` + mobilis + `", "` + algerian + `"])`,
	"Query.quotes": `(items: [{planId: "plan:oneclickdz:F"}, {planId: "plan:oneclickdz:D", budget: 1500},
		{planId: "plan:oneclickdz:D", budget: 1}, {planId: "plan:digiledge:B1:1"}])`,
	"Query.previewPriceRule": `(input: {target: "` + algerian + `", base: COST})`, "Mutation.setPriceRule": `(input: {target: "` + algerian + `", base: COST})`,
	"Mutation.deletePriceRule": `(target: "` + algerian + `")`, "Mutation.setHidden": `(target: "` + algerian + `", hidden: true)`,
	"Mutation.setText":      `(input: {target: "` + mobilis + `", name: "Green"})`,
	"Mutation.syncProvider": "(provider: ONECLICKDZ)", "Mutation.acceptHeldChange": `(id: "x")`,

	"Query.previewDeletePriceRule": `(target: "` + algerian + `")`, "Query.history": "(first: 8)", "Query.promotions": "(first: 2)",
	"Query.historySummary": `(since: "2020-01-01")`, "Query.priceRulesOf": `(targets: ["` + algerian + `"])`,
	"Query.previewChangeset": anyChangeset, "Mutation.applyChangeset": anyChangeset, "Query.commissionsOf": `(targets: ["provider:digiledge"])`,
	"Query.previewUndo": `(id: "x")`, "Mutation.undoChangeset": `(id: "x")`, "Query.changeset": `(id: "x")`,
	"Query.changesets": "(first: 2)", "Query.commissions": "(first: 2)",
	"Query.previewPromotion": anyPromotion, "Mutation.setPromotion": anyPromotion, "Mutation.deletePromotion": `(id: "x")`,
	"Mutation.setPriceList": `(code: "x", name: "X")`, "Mutation.deletePriceList": `(code: "x")`,
	"Mutation.createPriceListKey": `(priceList: "public", label: "x")`, "Mutation.revokePriceListKey": `(id: "x")`,
}

// everyOperation asks for all below each field of a root type. It does so twice: the second time without
// admin fields and nested pages, because only then do the fast path and the response cache take part.
func everyOperation(root *ast.Definition) []string {
	var operations []string
	for _, field := range ownFields(root) {
		for _, skip := range []func(*ast.FieldDefinition) bool{nil, func(f *ast.FieldDefinition) bool { return isAdminField(f) || f.Name == "plans" }} {
			operations = append(operations, everything{arguments: secretCatalogArguments, skip: skip}.operation(root, field))
		}
	}
	return operations
}

func TestThePublicCanReachNoSecret(t *testing.T) {
	// The multipliers, the rule's terms, the costs and margins of three plans, and the merchant's values.
	secrets := []string{"0.91357", "0.86421", "7.531", "3.17", "rule:", "913.57", "71.97", "456.79", "37.57", "864.21", "68.25", "hush-reference", "hush-key", "hush-value"}

	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		fast, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		listSecretCatalog(vendors, "0.91357", "hush")
		fast.SyncAll(t)
		for _, target := range []string{algerian, "provider:digiledge"} {
			fast.SetRule(t, object{"target": target, "base": "COST", "percent": "7.531", "fee": "3.17", "assumedCostMultiplier": "0.86421"})
		}
		// An admin goes first. That shows that the walk finds secrets, and would put them into any cache that kept them.
		var seenByAdmin strings.Builder
		for _, operation := range everyOperation(schema().Query) {
			seenByAdmin.WriteString(fast.Admin().Data(t, operation, nil).Raw)
		}
		for _, secret := range secrets {
			kit.Equal(t, "an admin sees "+secret, strings.Contains(seenByAdmin.String(), secret), true)
		}
		expectNoSecret := func(where, body string) {
			for _, secret := range secrets {
				if strings.Contains(body, secret) {
					t.Errorf("%q leaks %s", secret, where)
				}
			}
		}

		fetches := vendors.Fetches(kit.TopUps)
		plain := kit.Start(t, db, kit.Setup{Env: vendors.Env(), Tuning: app.Tuning{WithoutFastPath: true}})
		for _, s := range []*kit.Server{fast, plain} {
			for name, send := range transports(t, s.Client) {
				for _, operation := range slices.Concat(everyOperation(schema().Query), everyOperation(schema().Mutation)) {
					reply := send(operation, nil)
					expectNoSecret("over "+name+" in "+operation, reply.Body)
					for _, code := range kit.Strings(reply.At("errors.#.extensions.code")) {
						if code != "UNAUTHENTICATED" && (name != "GET" || !strings.HasPrefix(operation, "mutation")) {
							t.Errorf("over %s, the walk did not run: %.300s", name, reply.Body)
						}
					}
				}
			}
		}
		kit.Equal(t, "provider calls caused by the public", vendors.Fetches(kit.TopUps), fetches)
		kit.Equal(t, "the fast path took part", fast.Metric(t, fastLists) > 0, true)

		for _, operation := range everyOperation(schema().Subscription) {
			socket, events := fast.Connect(t, nil), fast.Listen(t, operation, nil)
			subscribe(t, socket, operation)
			fast.SetHidden(t, topUp+"F", true)
			event, _ := events.Next()
			for _, body := range []string{socket.Receive(t).Raw, event.Body} {
				kit.Contains(t, "the event", body, "revision")
				expectNoSecret("in a subscription", body)
			}
			fast.SetHidden(t, topUp+"F", false)
		}
	})
}

// This also covers a secret that would leak encoded, or as an order, a time or a revision.
func TestChangingOnlySecretsChangesNoPublicAnswer(t *testing.T) {
	kit.OnEachDatabase(t, func(t *testing.T, db *kit.Database) {
		s, vendors := kit.StartWithVendors(t, db, kit.Setup{})
		moving := regexp.MustCompile(`lastSyncedAt":"[^"]*"`)
		answers := func(cost, merchant, assumed string) []string {
			s.Clock.Advance(time.Minute)
			listSecretCatalog(vendors, cost, merchant)
			s.SetRule(t, object{"target": "provider:digiledge", "base": "FACE_VALUE", "fee": 1, "assumedCostMultiplier": assumed})
			s.SyncAll(t)
			var bodies []string
			for _, operation := range everyOperation(schema().Query) {
				bodies = append(bodies, moving.ReplaceAllString(s.Post(t, operation, nil).At("data").Raw, ""))
			}
			return bodies
		}
		before := answers("0.9", "one", "0.7")
		cursor := s.Data(t, `{ planChanges { cursor } }`, nil).Get("planChanges.cursor").String()
		kit.Equal(t, "answers", answers("0.6", "two", "0.8"), before)
		kit.Equal(t, "changes in the feed", s.Data(t, `{ planChanges(after: "`+cursor+`") { changes { planId } } }`, nil).Get("planChanges.changes").Raw, "[]")
		kit.Equal(t, "the cost", s.Admin().Data(t, `{ plan(id: "plan:oneclickdz:F") { breakdown { costMultiplier } } }`, nil).Get("plan.breakdown.costMultiplier").String(), "0.6")
	})
}

func TestNoSecretFieldIsReachableWithoutTheDirective(t *testing.T) {
	secret := regexp.MustCompile(`(?i)cost|margin|rule|merchant|breakdown`)
	seen := map[string]bool{}
	var visit func(*ast.Definition)
	visit = func(definition *ast.Definition) {
		if seen[definition.Name] {
			return
		}
		seen[definition.Name] = true
		for _, object := range objectsOf(definition) {
			visit(object)
		}
		for _, field := range slices.DeleteFunc(ownFields(definition), isAdminField) {
			// The directive cannot guard an input. TestMarginsAreForAdminsOnly covers this one.
			if secret.MatchString(field.Name+field.Type.Name()) && field.Name != "marginBelow" {
				t.Errorf("%s.%s lacks @admin", definition.Name, field.Name)
			}
			visit(schema().Types[field.Type.Name()])
			for _, argument := range field.Arguments {
				visit(schema().Types[argument.Type.Name()])
			}
		}
	}
	for _, root := range []*ast.Definition{schema().Query, schema().Mutation, schema().Subscription} {
		visit(root)
	}
	kit.Equal(t, "the walk reached", []bool{seen["SubscriptionPlan"], seen["Quote"], seen["PlanFilter"]}, []bool{true, true, true})
}

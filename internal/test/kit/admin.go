package kit

import (
	"github.com/tidwall/gjson"

	"plangraph/models"
)

// RunFields selects what a sync did.
const RunFields = `status added updated withdrawn held rejected`

// BuiltInProviders are those that [Vendors] plays.
var BuiltInProviders = []models.ProviderCode{models.OneClickDz, models.Digiledge, models.PineLabs}

// Sync runs syncProvider and returns the run.
func (c Client) Sync(t T, provider models.ProviderCode) gjson.Result {
	t.Helper()
	return c.sync(t, provider, false)
}

// AcceptRemovals is Sync with acceptRemovals.
func (c Client) AcceptRemovals(t T, provider models.ProviderCode) gjson.Result {
	t.Helper()
	return c.sync(t, provider, true)
}

func (c Client) sync(t T, provider models.ProviderCode, accept bool) gjson.Result {
	t.Helper()
	// Earlier releases, which some tests run, know only the enum.
	argument := "provider: " + string(provider)
	if !provider.IsBuiltIn() {
		argument = `id: "` + models.ProviderID(provider) + `"`
	}
	return c.Admin().Data(t, `mutation($accept: Boolean!) {
		syncProvider(`+argument+`, acceptRemovals: $accept) { run { id `+RunFields+` problems { subject message } } }
	}`, Object{"accept": accept}).Get("syncProvider.run")
}

// SyncAll syncs the three providers, each of which must succeed.
func (c Client) SyncAll(t T) {
	t.Helper()
	for _, provider := range BuiltInProviders {
		if run := c.Sync(t, provider); run.Get("status").String() != "SUCCEEDED" {
			t.Fatalf("sync of %s: %s", provider, run.Raw)
		}
	}
}

// SetRule sets a rule that must be accepted, and returns the payload.
func (c Client) SetRule(t T, input Object) gjson.Result {
	t.Helper()
	return c.accepted(t, `mutation($input: PriceRuleInput!) {
		payload: setPriceRule(input: $input) { affected raisedToCost errors { message } }
	}`, Object{"input": input})
}

// SetHidden hides or shows a target that must exist.
func (c Client) SetHidden(t T, target string, hidden bool) {
	t.Helper()
	c.accepted(t, `mutation($target: ID!, $hidden: Boolean!) {
		payload: setHidden(target: $target, hidden: $hidden) { errors { message } }
	}`, Object{"target": target, "hidden": hidden})
}

func (c Client) accepted(t T, mutation string, variables Object) gjson.Result {
	t.Helper()
	payload := c.Admin().Data(t, mutation, variables).Get("payload")
	if errs := payload.Get("errors"); len(errs.Array()) > 0 {
		t.Fatalf("%s was refused: %s", JSON(variables), errs.Raw)
	}
	return payload
}

// AllPlans pages through the plans that match, and selects fields of each.
func (c Client) AllPlans(t T, filter Object, fields string) []gjson.Result {
	t.Helper()
	var plans []gjson.Result
	for after := ""; ; {
		page := c.Data(t, `query($filter: PlanFilter, $after: String) {
			plans(filter: $filter, first: 250, after: $after) { nodes { `+fields+` } pageInfo { hasNextPage endCursor } }
		}`, Object{"filter": filter, "after": after}).Get("plans")
		plans = append(plans, page.Get("nodes").Array()...)
		if after = page.Get("pageInfo.endCursor").String(); !page.Get("pageInfo.hasNextPage").Bool() {
			return plans
		}
	}
}

// Codes lists the codes of the plans that match, cheapest first.
func (c Client) Codes(t T, filter Object) []string {
	t.Helper()
	var codes []string
	for _, plan := range c.AllPlans(t, filter, "code") {
		codes = append(codes, plan.Get("code").String())
	}
	return codes
}

// Price returns a plan's price, or "" if the client cannot see one.
func (c Client) Price(t T, id string) string {
	t.Helper()
	return c.Data(t, `query($id: ID!) { plan(id: $id) { price { amount } } }`, Object{"id": id}).Get("plan.price.amount").String()
}

package upgrade

import (
	"slices"
	"testing"
	"time"

	"plangraph/internal/test/kit"
	"plangraph/internal/test/release"
	"plangraph/models"
)

// pagedList is a list that a release gave cursors for.
type pagedList struct {
	name, field, arguments string
}

func pagedLists(r release.Release) []pagedList {
	all := []pagedList{{name: "operators", field: "operators"}, {name: "priceRules", field: "priceRules"}}
	for _, sort := range []string{"PRICE_ASC", "PRICE_DESC", "NAME_ASC", "NAME_DESC", "VALIDITY_ASC", "VALIDITY_DESC", "UPDATED_DESC"} {
		all = append(all, pagedList{name: sort, field: "plans", arguments: "sort: " + sort})
	}
	if r.Number >= 2 {
		all = append(all,
			pagedList{name: "MARGIN_ASC", field: "plans", arguments: "sort: MARGIN_ASC"},
			pagedList{name: "promotions", field: "promotions"},
			pagedList{name: "history", field: "history", arguments: `filter: { causes: [RULE, PROMOTION], fields: ["rule", "promotion"] }`})
	}
	return all
}

func (l pagedList) page(t kit.T, c kit.Client, paging string) (ids []string, endCursor string) {
	page := c.Admin().Data(t, `{ page: `+l.field+`(`+l.arguments+` `+paging+`) { nodes { id } pageInfo { endCursor } } }`, nil).Get("page")
	return kit.Strings(page.Get("nodes.#.id")), page.Get("pageInfo.endCursor").String()
}

func (l pagedList) after(t kit.T, c kit.Client, cursor string) []string {
	ids, _ := l.page(t, c, "first: 250, after: "+kit.JSON(cursor))
	return ids
}

func (l pagedList) walk(t kit.T, c kit.Client) []place {
	var places []place
	for cursor := ""; ; {
		ids, next := l.page(t, c, "first: 1, after: "+kit.JSON(cursor))
		if len(ids) == 0 {
			return places
		}
		places, cursor = append(places, place{ids[0], next}), next
	}
}

// The order of names has changed since release 1, so a cursor is checked against today's order.
func TestAPageCursorOfAReleaseGoesOnAfterItsItem(t *testing.T) {
	onEachUpgradedDatabase(t, func(t *testing.T, u upgraded) {
		for _, list := range pagedLists(u.release) {
			all, places := list.after(t, u.Client, ""), u.before.Cursors[list.name]
			kit.Equal(t, "items of "+list.name, len(all), len(places))
			for _, place := range places {
				at := slices.Index(all, place.ID)
				kit.Equal(t, list.name+" after "+place.ID, list.after(t, u.Client, place.Cursor), all[at+1:])
				if list.field == "plans" {
					before, _ := list.page(t, u.Client, "last: 250, before: "+kit.JSON(place.Cursor))
					kit.Equal(t, list.name+" before "+place.ID, before, all[:at])
				}
			}
		}
	})
}

// changeCatalog reprices, hides, withdraws and adds a plan. It returns the IDs of all that this changes or creates.
func (u upgraded) changeCatalog(t *testing.T) []string {
	u.Clock.Advance(time.Minute)
	u.SetRule(t, object{"target": "plan:oneclickdz:MIX50", "fixedPrice": "900"})
	u.SetHidden(t, "plan:digiledge:TEL:2", true)
	rows := slices.DeleteFunc(lastLists(u.release)[kit.TopUps], func(row object) bool { return row["code"] == "MIX1000" })
	u.vendors.List(kit.TopUps, append(rows, pack("MIX200", "MIX 200", "Ooredoo", 200))...)
	u.Sync(t, models.OneClickDz)
	rules := pagedList{field: "priceRules"}
	return slices.Concat(
		[]string{"plan:oneclickdz:MIX50", "plan:digiledge:TEL:2", "plan:oneclickdz:MIX1000", "plan:oneclickdz:MIX200", "operator:oneclickdz:Ooredoo"},
		without(rules.after(t, u.Client, ""), idsOf(u.before.Cursors["priceRules"])),
	)
}

func idsOf(places []place) []string {
	var ids []string
	for _, place := range places {
		ids = append(ids, place.ID)
	}
	return ids
}

func without(items, unwanted []string) []string {
	return slices.DeleteFunc(slices.Clone(items), func(item string) bool { return slices.Contains(unwanted, item) })
}

func TestAPageCursorOfAReleaseSkipsAndRepeatsNoUnchangedItemAfterChanges(t *testing.T) {
	onEachUpgradedDatabase(t, func(t *testing.T, u upgraded) {
		remainders := func() map[string][]string {
			found := map[string][]string{}
			for _, list := range pagedLists(u.release) {
				for _, place := range u.before.Cursors[list.name] {
					found[list.name+" after "+place.ID] = list.after(t, u.Client, place.Cursor)
				}
			}
			return found
		}
		earlier := remainders()
		changed := u.changeCatalog(t)
		for name, ids := range remainders() {
			kit.Equal(t, name, without(ids, changed), without(earlier[name], changed))
		}
	})
}

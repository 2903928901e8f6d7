package revise

import (
	"maps"
	"slices"

	"plangraph/models"
)

// Reach is the plans and the price lists that some changes can touch.
type Reach struct {
	// Priced holds the targets whose plans may get other prices. Withdrawn plans do not.
	Priced []string
	// Shown holds the targets whose plans are hidden or shown, and Announced those whose plans get other words.
	// Both take in withdrawn plans, which can still be read.
	Shown, Announced []string
	// PriceLists has the public list first.
	PriceLists []string
}

// ReachOf takes the codes of all price lists, the public one first.
func ReachOf(changes []Change, allLists []string) Reach {
	var reach Reach
	priced, lists := map[string]bool{}, map[string]bool{}
	for _, c := range changes {
		switch c.Kind {
		case Rule:
			priced[c.ID], lists[c.Within] = true, true
		case Commission:
			priced[c.ID], lists[models.PublicPriceList] = true, true
		case Promotion:
			for _, p := range [...]*models.Promotion{c.Before.Promotion, c.After.Promotion} {
				if p != nil {
					addAll(priced, p.TargetIDs)
					addAll(lists, p.PriceListCodes)
				}
			}
		case Flag:
			reach.Shown, lists[models.PublicPriceList] = append(reach.Shown, c.ID), true
		case Text:
			reach.Announced, lists[models.PublicPriceList] = append(reach.Announced, c.ID), true
		}
	}
	reach.Priced = slices.Collect(maps.Keys(priced))
	// Every list follows the public one's rules, and is compared with its prices.
	reach.PriceLists = slices.DeleteFunc(slices.Clone(allLists), func(code string) bool {
		return code != models.PublicPriceList && !lists[code] && !lists[models.PublicPriceList]
	})
	return reach
}

func addAll(set map[string]bool, members []string) {
	for _, member := range members {
		set[member] = true
	}
}

package store

import (
	"unique"

	"github.com/maypok86/otter/v2"

	"plangraph/models"
)

// planCacheBytes holds about 130,000 ordinary plans.
const planCacheBytes = 96 << 20

func newPlanCache() *otter.Cache[int64, *models.PlanRecord] {
	return otter.Must(&otter.Options[int64, *models.PlanRecord]{
		MaximumWeight: planCacheBytes,
		Weigher: func(_ int64, plan *models.PlanRecord) uint32 {
			const structs = 600
			return uint32(structs + plan.TextBytes())
		},
	})
}

// compact makes a plan cheap to keep, by sharing the text that many plans have and allocating its amounts with it.
// The garbage collector then has fewer objects to visit, and a page fewer places in memory to read.
func compact(plan *models.PlanRecord) *models.PlanRecord {
	together := &struct {
		models.PlanRecord
		price, faceValue models.Money
	}{PlanRecord: *plan}
	p := &together.PlanRecord
	if p.Price != nil {
		together.price, together.faceValue = *p.Price, *p.FaceValue
		p.Price, p.FaceValue = &together.price, &together.faceValue
		share(&p.Price.Currency, &p.FaceValue.Currency)
	}
	share(&p.Name, &p.OperatorID, &p.ProviderStatus)
	share(&p.Kind)
	share(&p.Provider)
	if p.BillerTerms == nil {
		return p
	}
	share(&p.BillerID)
	share(&p.Category)
	if p.Validity != nil {
		share(&p.Validity.Text)
		share(&p.Validity.Unit)
	}
	for i := range p.Tags {
		share(&p.Tags[i].Name, &p.Tags[i].Value)
	}
	for _, list := range [][]string{p.Circles, p.Subcategories} {
		for i := range list {
			share(&list[i])
		}
	}
	return p
}

func share[Text ~string](texts ...*Text) {
	for _, text := range texts {
		*text = unique.Make(*text).Value()
	}
}

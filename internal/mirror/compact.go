package mirror

import (
	"strings"
	"time"
	"unique"

	"plangraph/models"
)

// compactPlan must stay within 512 bytes. Go's collector scans larger objects one by one, which cost a page a twentieth of its speed.
type compactPlan struct {
	models.PlanRecord
	price, faceValue models.Money
	from, until      time.Time
}

// compact returns a copy of a plan that is cheap to keep. It shares the text that many plans have, and allocates the plan's
// parts together. The garbage collector then has fewer objects to visit, and a page fewer places in memory to read.
func compact(plan *models.PlanRecord) *models.PlanRecord {
	together := &compactPlan{PlanRecord: *plan}
	p := &together.PlanRecord
	moveTo(&together.from, &p.AvailableFrom)
	moveTo(&together.until, &p.AvailableUntil)
	if moveTo(&together.price, &p.Price) && moveTo(&together.faceValue, &p.FaceValue) {
		share(&p.Price.Currency, &p.FaceValue.Currency)
	}
	if strings.HasSuffix(p.ID, p.Code) {
		p.Code = p.ID[len(p.ID)-len(p.Code):]
	}
	share(&p.Name, &p.OperatorID, &p.ProviderStatus)
	share(&p.Kind)
	share(&p.Provider)
	if p.BillerTerms != nil {
		p.BillerTerms = compactTerms(p.BillerTerms)
	}
	return p
}

// compactTerms changes the lists in place, so nobody else may be reading them.
func compactTerms(original *models.BillerTerms) *models.BillerTerms {
	together := &struct {
		models.BillerTerms
		validity models.Validity
	}{BillerTerms: *original}
	terms := &together.BillerTerms
	share(&terms.BillerID)
	share(&terms.Category)
	if moveTo(&together.validity, &terms.Validity) {
		share(&terms.Validity.Text)
		share(&terms.Validity.Unit)
	}
	for i := range terms.Tags {
		share(&terms.Tags[i].Name, &terms.Tags[i].Value)
	}
	for _, list := range [][]string{terms.Circles, terms.Subcategories} {
		for i := range list {
			share(&list[i])
		}
	}
	return terms
}

// moveTo copies what a pointer points to into a new place, and points it there. It leaves a nil pointer alone, and reports false.
func moveTo[T any](place *T, pointer **T) bool {
	if *pointer == nil {
		return false
	}
	*place, *pointer = **pointer, place
	return true
}

func share[Text ~string](texts ...*Text) {
	for _, text := range texts {
		*text = unique.Make(*text).Value()
	}
}

package catalog

import (
	"fmt"
	"testing"

	"plangraph/models"
)

func TestPlansWhoseCodesFollowTheirAmounts(t *testing.T) {
	at := func(percent int64) []models.Listing {
		return edited(series("P", 12), func(l *models.Listing) {
			times(percent)(l)
			l.ID = fmt.Sprint(l.OperatorID, l.FaceValue.Minor)
		})
	}
	for name, test := range map[string]struct {
		batch     models.Batch
		withdrawn int
		isHeld    bool
	}{
		"a small move":              {models.Batch{Listings: at(103), CodesFollowAmounts: true}, 12, false},
		"a small fall":              {models.Batch{Listings: at(93), CodesFollowAmounts: true}, 12, false},
		"codes that should stay":    {models.Batch{Listings: at(103)}, 0, true},
		"amounts in cents":          {models.Batch{Listings: at(10_000), CodesFollowAmounts: true}, 0, true},
		"a move and a halved list":  {models.Batch{Listings: at(103)[:5], CodesFollowAmounts: true}, 5, true},
		"a move and a missing page": {models.Batch{Listings: at(103)[:5], CodesFollowAmounts: true, Incomplete: "a gap"}, 5, false},
		"an empty list":             {models.Batch{CodesFollowAmounts: true}, 0, true},
	} {
		t.Run(name, func(t *testing.T) {
			v := stocked(at(100)).sync(test.batch)
			if len(v.Withdraw) != test.withdrawn || len(v.Listings) != test.withdrawn || (v.State.Removal != nil) != test.isHeld {
				t.Errorf("got %d withdrawn, %d stored and the hold %+v", len(v.Withdraw), len(v.Listings), v.State.Removal)
			}
		})
	}
}

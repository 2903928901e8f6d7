package store

import (
	"errors"
	"testing"

	"github.com/google/go-cmp/cmp"

	"plangraph/internal/revise"
	"plangraph/models"
)

// Databases and clients hold what these tests pin. To change any of it, add a migration or a second form.

const rule = `{"target":"provider:oneclickdz","base":"COST","percent":"5","fee":"1.00","roundUpTo":"5.00","fixedPrice":"7.00","updatedAt":"2031-03-10T12:00:00Z"}`

func TestStoredRowsReadAndWriteAlike(t *testing.T) {
	// No real plan has all of these, but one row can pin every key.
	const listing = `{"kind":"BILLER","provider":"DIGILEDGE","code":"7","name":"Été ٥","description":"Calls","operator":"operator:digiledge:B","network":"Djezzy",` +
		`"faceValue":{"minor":100,"currency":"INR"},"maxAmount":{"minor":200,"currency":"INR"},"cost":"0.96","enabled":true,"status":"ACTIVE",` +
		`"from":"1970-01-01T00:00:01Z","until":"1970-01-01T00:00:02Z",` +
		`"biller":{"id":"B","category":"Data","subcategories":["Family"],"circles":["Goa","Assam"],"validity":{"count":2,"unit":"DAY","text":"2 days"},"tags":[{"name":"n","value":"Tag"}]},` +
		`"subscription":{"frequency":"DAILY","trialDays":1,"maxLimit":{"minor":1,"currency":"INR"},"initialDebit":{"minor":2,"currency":"INR"},"autoDebit":true,` +
		`"createdAt":"1970-01-01T00:00:03Z","modifiedAt":"1970-01-01T00:00:04Z","merchantReference":"r","merchantMetadata":[{"name":"k","value":"v"}]}}`
	const commission = `{"target":"operator:digiledge:B","multiplier":"0.96","flat":"1.50","updatedAt":"2031-03-10T12:00:00Z"}`
	offer := offerRow{PriceList: "public", PlanID: "plan:digiledge:B:7", ChangedAt: 3, Price: 256, MaxPrice: 512, Rule: rule, Commission: commission, Margin: 6250}
	var plan models.PlanRecord
	row := listingRow{ID: offer.PlanID, Listing: listing}
	if err := errors.Join(row.decode(&plan.Listing, &plan.Texts), offer.addTo(&plan, &offerJSON{})); err != nil {
		t.Fatal(err)
	}
	written := newOfferRow(revise.Offer{PriceList: "public", After: &plan}, &offerJSON{})
	if diff := cmp.Diff(listing, encode(&plan.Listing)) + cmp.Diff(offer, written); diff != "" {
		t.Errorf("difference (-stored +written):\n%s", diff)
	}
}

func TestWhatChangesetsReplacedReadsAndWritesAlike(t *testing.T) {
	for _, line := range []string{
		`{"kind":"rule","id":"plan:oneclickdz:A","within":"agents"}`,
		`{"kind":"rule","id":"plan:oneclickdz:A","within":"public","was":{"rule":` + rule + `}}`,
		`{"kind":"commission","id":"provider:digiledge","was":{"commission":{"target":"provider:digiledge","multiplier":"1.02","flat":"-1.00","updatedAt":"2031-03-10T12:00:00Z"}}}`,
		`{"kind":"promotion","id":"promotion:a","was":{"promotion":{"id":"promotion:a","name":"Eid","percentOff":"2","endsAt":"2031-03-11T12:00:00Z",` +
			`"targets":["provider:oneclickdz"],"priceLists":["public"],"startsAt":"2031-03-10T12:00:00Z"}}}`,
		`{"kind":"hidden","id":"provider:digiledge","was":{"hidden":true}}`,
		`{"kind":"text","id":"plan:oneclickdz:A","within":"fr","was":{"text":{"locale":"fr","name":"Été","description":"Appels"}}}`,
	} {
		if read, err := decode[Replaced](line); err != nil || encode(read) != line {
			t.Errorf("%s gave %s, %v", line, encode(read), err)
		}
	}
}

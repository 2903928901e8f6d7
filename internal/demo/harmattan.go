package demo

import (
	_ "embed" // for the provider file
	"fmt"
	"net/http"

	"plangraph/providers"
	"plangraph/providers/described"
)

//go:embed harmattan.yaml
var harmattanFile string

// Harmattan returns the demo's provider from a file, which sells abroad in dollars. Its plans are the same in every catalog.
func (s *Servers) Harmattan() (providers.Provider, error) {
	settings := map[string]string{"URL": s.harmattanURL, "KEY": s.secret}
	file, err := described.Parse("harmattan.yaml", harmattanFile, described.Environment{
		Setting: func(name string) (string, error) { return settings[name], nil },
	})
	if err != nil {
		return nil, err
	}
	return described.New(file, providers.Limits{}), nil
}

func (s *Servers) harmattan() http.Handler {
	products := harmattanProducts()
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.Header.Get("Authorization") != "Bearer "+s.secret {
			reply(w, http.StatusUnauthorized, object{"message": "Unknown key"})
			return
		}
		page := pageOf(r, "size", len(products))
		reply(w, http.StatusOK, object{"total": len(products), "products": rowsOf(page, func(i int) object { return products[i] })})
	})
}

// harmattanProducts gives each network a range of amounts, and a few set ones. No country here has numbers that
// look like Algeria's, so that a number in national form still tells its country.
func harmattanProducts() (products []object) {
	for _, network := range []struct {
		id, name, country, currency string
		perDollar, discount         int
	}{
		{"BAOBAB", "Baobab Mobile", "NG", "NGN", 1400, 4},
		{"LAGOON", "Lagoon Wireless", "NG", "NGN", 1380, 6},
		{"TARSIER", "Tarsier Telecom", "PH", "PHP", 55, 5},
		{"HIBISCUS", "Hibiscus Mobile", "HT", "HTG", 125, 8},
	} {
		product := func(sku, title string, own object) object {
			own["sku"], own["title"] = network.id+"_"+sku, network.name+" "+title
			own["network"], own["networkId"], own["country"], own["discount"] = network.name, network.id, network.country, network.discount
			return own
		}
		products = append(products, product("ANY", "airtime", object{"price": 1, "max": 100}))
		for _, dollars := range []int{2, 5, 10, 20} {
			local := dollars * network.perDollar
			products = append(products, product(fmt.Sprint(local), fmt.Sprint(local, " ", network.currency),
				object{"price": dollars, "localValue": local, "localCurrency": network.currency}))
		}
	}
	return products
}

package cli

import (
	"cmp"
	"fmt"
	"net"
	"strings"

	"plangraph/internal/app"
	"plangraph/internal/database"
	"plangraph/internal/logging"
)

// announce says where the server is and what it serves: as a table for a person, and as a log line for a program.
func (p Process) announce(options app.Options, listener net.Listener) {
	url, where := localURL(listener), database.Describe(options.Config.Database)
	var providers []string
	for _, provider := range options.Providers {
		providers = append(providers, provider.Code().Slug())
	}
	if !logging.IsTerminal(p.Stderr) {
		options.Log.Info("starting", "version", p.Version, "url", url+"/graphql", "database", where, "providers", providers)
		return
	}
	fmt.Fprintf(p.Stderr, "\nplangraph %s\n\n", p.Version)
	shop := "off: set PLANGRAPH_SHOP_NAME"
	if options.Config.Shop.Name != "" {
		shop = url + "/shop/"
	}
	for _, row := range [][2]string{
		{"API", url + "/graphql"},
		{"Console", url + "/admin/"},
		{"Shop", shop},
		{"GraphiQL", url + "/"},
		{"Database", printable(where)},
		{"Providers", cmp.Or(strings.Join(providers, ", "), "none")},
	} {
		fmt.Fprintf(p.Stderr, "  %-11s%s\n", row[0], row[1])
	}
	fmt.Fprintln(p.Stderr)
}

func localURL(listener net.Listener) string {
	return "http://" + localAddress(listener.Addr().String())
}

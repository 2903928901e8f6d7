package httpapi

import (
	"iter"
	"strconv"
	"strings"
)

const (
	jsonType            = "application/json"
	graphQLResponseType = "application/graphql-response+json"
	eventStreamType     = "text/event-stream"
	multipartType       = "multipart/mixed"
)

// accepted is what an Accept header allows. Plain JSON is always assumed.
type accepted struct {
	// graphQLResponse asks for the media type whose status codes report invalid requests.
	graphQLResponse bool
	eventStream     bool
	multipart       bool
}

func parseAccept(header string) accepted {
	var result accepted
	var jsonWeight, graphQLWeight float64
	for option := range options(header) {
		switch option.name {
		case jsonType:
			jsonWeight = option.weight
		case graphQLResponseType:
			graphQLWeight = option.weight
		case eventStreamType:
			result.eventStream = true
		case multipartType:
			// Clients of other formats for parts get the answer in one piece, which all of them read.
			result.multipart = result.multipart || option.parameters == "" || strings.Contains(option.parameters, "deferspec=20220824")
		}
	}
	result.graphQLResponse = graphQLWeight > 0 && graphQLWeight >= jsonWeight
	return result
}

func acceptsGzip(header string) bool {
	for option := range options(header) {
		if option.name == "gzip" {
			return true
		}
	}
	return false
}

type option struct {
	name, parameters string
	weight           float64
}

// options yields the entries of an Accept or Accept-Encoding header in lower case, without those that q=0 rules out.
func options(header string) iter.Seq[option] {
	return func(yield func(option) bool) {
		for entry := range strings.SplitSeq(strings.ToLower(header), ",") {
			name, parameters, _ := strings.Cut(entry, ";")
			o := option{name: strings.TrimSpace(name), parameters: parameters, weight: 1}
			for parameter := range strings.SplitSeq(parameters, ";") {
				if q, ok := strings.CutPrefix(strings.TrimSpace(parameter), "q="); ok {
					o.weight, _ = strconv.ParseFloat(q, 64)
				}
			}
			if o.weight > 0 && !yield(o) {
				return
			}
		}
	}
}

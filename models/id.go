// Package models holds plangraph's domain types. The GraphQL schema binds to them directly.
package models

import "strings"

// Node is a plan, an operator or a provider.
type Node interface {
	NodeID() string
}

// NodeKind is the first part of an ID.
type NodeKind string

// The kinds of node.
const (
	ProviderNode NodeKind = "provider"
	OperatorNode NodeKind = "operator"
	PlanNode     NodeKind = "plan"
)

// ProviderID returns an ID such as "provider:oneclickdz".
func ProviderID(provider ProviderCode) string {
	return string(ProviderNode) + ":" + provider.Slug()
}

// OperatorID returns an ID such as "operator:oneclickdz:Mobilis".
func OperatorID(provider ProviderCode, code string) string {
	return string(OperatorNode) + ":" + provider.Slug() + ":" + code
}

// PlanID returns an ID such as "plan:digiledge:HUNG00000NATJL:2862". The scope is empty for a
// provider that is synced whole. With an empty code, it is the prefix of every ID in the scope.
func PlanID(provider ProviderCode, scope, code string) string {
	if scope != "" {
		code = scope + ":" + code
	}
	return string(PlanNode) + ":" + provider.Slug() + ":" + code
}

// ParseID tells what an ID would name, without looking it up.
func ParseID(id string) (kind NodeKind, provider ProviderCode, ok bool) {
	first, rest, _ := strings.Cut(id, ":")
	slug, code, hasCode := strings.Cut(rest, ":")
	provider, known := ParseSlug(slug)
	switch kind = NodeKind(first); {
	case known && kind == ProviderNode && !hasCode,
		known && (kind == OperatorNode || kind == PlanNode) && code != "":
		return kind, provider, true
	default:
		return "", "", false
	}
}

package models

import (
	"slices"
	"time"
)

// IsPublicField reports whether anyone may read a field that [Listing.ChangedFields] names.
func IsPublicField(name string) bool {
	return name != "costMultiplier" && name != "costFlat" && name != "merchantReference" && name != "merchantMetadata"
}

// ChangedFields names the fields, as the API spells them, in which two listings of a plan differ.
func (l *Listing) ChangedFields(other *Listing) []string {
	var changed []string
	compare := func(name string, same bool) {
		if !same {
			changed = append(changed, name)
		}
	}
	compare("kind", l.Kind == other.Kind)
	compare("name", l.Name == other.Name)
	compare("description", l.Description == other.Description)
	compare("operator", l.OperatorID == other.OperatorID && l.Network == other.Network)
	compare("faceValue", samePointee(l.FaceValue, other.FaceValue))
	compare("receives", samePointee(l.Receives, other.Receives))
	compare("maxAmount", samePointee(l.MaxAmount, other.MaxAmount))
	compare("costMultiplier", sameBy(l.CostMultiplier, other.CostMultiplier, func(a, b Decimal) bool { return a.Cmp(b) == 0 }))
	compare("costFlat", l.CostFlat.Cmp(other.CostFlat) == 0)
	// Only mobile plans have the field. For the others, the status says it.
	compare("isEnabled", l.IsEnabled == other.IsEnabled || l.ProviderStatus != other.ProviderStatus)
	compare("providerStatus", l.ProviderStatus == other.ProviderStatus)
	compare("availableFrom", sameBy(l.AvailableFrom, other.AvailableFrom, time.Time.Equal))
	compare("availableUntil", sameBy(l.AvailableUntil, other.AvailableUntil, time.Time.Equal))

	if a, b := l.BillerTerms, other.BillerTerms; a != nil && b != nil {
		compare("category", a.Category == b.Category)
		compare("subcategories", slices.Equal(a.Subcategories, b.Subcategories))
		compare("circles", slices.Equal(a.Circles, b.Circles))
		compare("validity", samePointee(a.Validity, b.Validity))
		compare("tags", slices.Equal(a.Tags, b.Tags))
	}
	if a, b := l.SubscriptionTerms, other.SubscriptionTerms; a != nil && b != nil {
		compare("frequency", a.Frequency == b.Frequency)
		compare("trialDays", a.TrialDays == b.TrialDays)
		compare("maxLimitAmount", samePointee(a.MaxLimitAmount, b.MaxLimitAmount))
		compare("initialDebitAmount", samePointee(a.InitialDebitAmount, b.InitialDebitAmount))
		compare("autoDebitOneTime", a.AutoDebitOneTime == b.AutoDebitOneTime)
		compare("providerCreatedAt", sameBy(a.ProviderCreatedAt, b.ProviderCreatedAt, time.Time.Equal))
		compare("providerModifiedAt", sameBy(a.ProviderModifiedAt, b.ProviderModifiedAt, time.Time.Equal))
		compare("merchantReference", a.MerchantReference == b.MerchantReference)
		compare("merchantMetadata", slices.Equal(a.MerchantMetadata, b.MerchantMetadata))
	}
	return changed
}

func samePointee[T comparable](a, b *T) bool {
	return sameBy(a, b, func(x, y T) bool { return x == y })
}

func sameBy[T any](a, b *T, equal func(T, T) bool) bool {
	if a == nil || b == nil {
		return a == b
	}
	return equal(*a, *b)
}

package history

import (
	"strconv"
	"time"

	"plangraph/models"
)

// valueOf gives, as text, a field that [models.Listing.ChangedFields] has named.
func valueOf(l *models.Listing, field string) string {
	if read := listingFields[field]; read != nil {
		return read(l)
	}
	return ""
}

var listingFields = map[string]func(*models.Listing) string{
	"kind":           func(l *models.Listing) string { return string(l.Kind) },
	"name":           func(l *models.Listing) string { return l.Name },
	"description":    func(l *models.Listing) string { return string(l.Description) },
	"operator":       func(l *models.Listing) string { return l.OperatorID },
	"receives":       func(l *models.Listing) string { return optional(l.Receives, models.Money.String) },
	"faceValue":      func(l *models.Listing) string { return amount(l.FaceValue) },
	"maxAmount":      func(l *models.Listing) string { return amount(l.MaxAmount) },
	"costMultiplier": func(l *models.Listing) string { return optional(l.CostMultiplier, models.Decimal.String) },
	"costFlat":       func(l *models.Listing) string { return l.CostFlat.String() },
	"isEnabled":      func(l *models.Listing) string { return strconv.FormatBool(l.IsEnabled) },
	"providerStatus": func(l *models.Listing) string { return l.ProviderStatus },
	"availableFrom":  func(l *models.Listing) string { return instant(l.AvailableFrom) },
	"availableUntil": func(l *models.Listing) string { return instant(l.AvailableUntil) },

	"category":      func(l *models.Listing) string { return string(l.Category) },
	"subcategories": func(l *models.Listing) string { return list(l.Subcategories) },
	"circles":       func(l *models.Listing) string { return list(l.Circles) },
	"tags":          func(l *models.Listing) string { return list(l.Tags) },
	"validity": func(l *models.Listing) string {
		return optional(l.Validity, func(v models.Validity) string { return v.Text })
	},

	"frequency":          func(l *models.Listing) string { return string(l.Frequency) },
	"trialDays":          func(l *models.Listing) string { return strconv.Itoa(l.TrialDays) },
	"maxLimitAmount":     func(l *models.Listing) string { return amount(l.MaxLimitAmount) },
	"initialDebitAmount": func(l *models.Listing) string { return amount(l.InitialDebitAmount) },
	"autoDebitOneTime":   func(l *models.Listing) string { return strconv.FormatBool(l.AutoDebitOneTime) },
	"providerCreatedAt":  func(l *models.Listing) string { return instant(l.ProviderCreatedAt) },
	"providerModifiedAt": func(l *models.Listing) string { return instant(l.ProviderModifiedAt) },
	"merchantReference":  func(l *models.Listing) string { return string(l.MerchantReference) },
	"merchantMetadata":   func(l *models.Listing) string { return list(l.MerchantMetadata) },
}

func optional[T any](value *T, format func(T) string) string {
	if value == nil {
		return ""
	}
	return format(*value)
}

func amount(m *models.Money) string {
	return optional(m, func(m models.Money) string { return m.Amount().String() })
}

func instant(t *time.Time) string {
	return optional(t, func(t time.Time) string { return t.UTC().Format(time.RFC3339Nano) })
}

func list[T any](items []T) string { return asJSON(append([]T{}, items...)) }

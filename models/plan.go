package models

import "time"

// PlanKind tells the four plan types apart.
type PlanKind string

// The values of the GraphQL enum PlanKind.
const (
	KindDynamic      PlanKind = "DYNAMIC"
	KindFixed        PlanKind = "FIXED"
	KindBiller       PlanKind = "BILLER"
	KindSubscription PlanKind = "SUBSCRIPTION"
)

// BillingFrequency is how often a subscription is debited.
type BillingFrequency string

// The values of the GraphQL enum BillingFrequency.
const (
	FrequencyDaily         BillingFrequency = "DAILY"
	FrequencyWeekly        BillingFrequency = "WEEKLY"
	FrequencyBiMonthly     BillingFrequency = "BI_MONTHLY"
	FrequencyMonthly       BillingFrequency = "MONTHLY"
	FrequencyQuarterly     BillingFrequency = "QUARTERLY"
	FrequencyHalfYearly    BillingFrequency = "HALF_YEARLY"
	FrequencyYearly        BillingFrequency = "YEARLY"
	FrequencyAsPresented   BillingFrequency = "AS_PRESENTED"
	FrequencyOneTime       BillingFrequency = "ONE_TIME"
	FrequencyNotApplicable BillingFrequency = "NOT_APPLICABLE"
	FrequencyOther         BillingFrequency = "OTHER"
)

// PlanRecord is a plan in the catalog: a listing, priced. Requests share records, so never change one.
type PlanRecord struct {
	Listing
	// Texts are the reseller's own names and descriptions. The listing has the provider's.
	Texts *Texts

	// Rule is the one that gave Price, so that a quote needs no second read and cannot disagree with it.
	Rule *PriceRule
	// Commission is the one that gave the cost. It is nil if the provider states the cost, or nobody does.
	Commission *Commission
	// Discounts are those of the promotions that run for the plan, or nil. They are stored with it for the same reason.
	Discounts *Discounts
	// RegularPrice and Promotion are nil unless a promotion lowers Price.
	RegularPrice *Money
	Promotion    *PlanPromotion
	// Price and MaxPrice are for FaceValue and MaxAmount.
	Price    *Money
	MaxPrice *Money
	// IsHidden is set by the plan's own flag, its operator's or its provider's.
	IsHidden    bool
	IsWithdrawn bool
	UpdatedAt   time.Time
}

// Plan is a record as one of the four GraphQL types.
type Plan interface {
	Node
	Record() *PlanRecord
}

// DynamicPlan is a top-up whose amount the customer chooses.
type DynamicPlan struct{ *PlanRecord }

// FixedPlan is a top-up or pack with a set amount, or a menu.
type FixedPlan struct{ *PlanRecord }

// BillerPlan is a BBPS biller's plan.
type BillerPlan struct{ *PlanRecord }

// SubscriptionPlan is a recurring plan.
type SubscriptionPlan struct{ *PlanRecord }

// NodeID implements [Node].
func (r *PlanRecord) NodeID() string { return r.ID }

// Record implements [Plan].
func (r *PlanRecord) Record() *PlanRecord { return r }

// Typed returns the record as the type of its kind. A nil record gives a nil Plan.
func (r *PlanRecord) Typed() Plan {
	if r == nil {
		return nil
	}
	switch r.Kind {
	case KindDynamic:
		return DynamicPlan{r}
	case KindBiller:
		return BillerPlan{r}
	case KindSubscription:
		return SubscriptionPlan{r}
	default:
		return FixedPlan{r}
	}
}

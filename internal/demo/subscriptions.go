package demo

import (
	"fmt"
	"strconv"
	"time"
)

type subscription struct {
	ID           string            `json:"plan_id"`
	Status       string            `json:"status"`
	Name         string            `json:"plan_name"`
	Description  string            `json:"plan_description"`
	Frequency    string            `json:"frequency"`
	Amount       paise             `json:"amount"`
	MaxLimit     paise             `json:"max_limit_amount"`
	InitialDebit paise             `json:"initial_debit_amount,omitzero"`
	TrialDays    int               `json:"trial_period_in_days"`
	Start        time.Time         `json:"start_date"`
	End          time.Time         `json:"end_date"`
	CreatedAt    time.Time         `json:"created_at"`
	ModifiedAt   time.Time         `json:"modified_at"`
	Metadata     map[string]string `json:"merchant_metadata"`
	Reference    string            `json:"merchant_plan_reference"`
	AutoDebit    string            `json:"auto_debit_ot"`
}

type paise struct {
	Value    int    `json:"value"`
	Currency string `json:"currency"`
}

func rupees(amount int) paise { return paise{Value: amount * 100, Currency: "INR"} }

var (
	services = []string{
		"Fitness Club", "Tiffin Service", "Book Box", "Cloud Backup", "दूध सेवा", "Meditation", "Car Wash",
		"Tea Tasting", "योग कक्षा", "Water Purifier", "Coworking Desk", "Pet Pantry", "Pottery Studio",
	}
	tiers = []string{"Basic", "Plus", "Family", "Pro", "Elite"}
	// cycles tie a frequency to its range of rupees.
	cycles = []struct {
		frequency, billed string
		least, step       int
	}{
		{"Month", "every month", 149, 10},
		{"Year", "every year", 1499, 50},
		{"Quarterly", "every quarter", 399, 20},
		{"Week", "every week", 49, 5},
		{"Month", "every month", 299, 20},
		{"Half-Yearly", "twice a year", 799, 30},
		{"Day", "every day", 10, 1},
		{"Bi-Monthly", "twice a month", 79, 5},
		{"AS", "as it is used", 99, 10},
		{"OT", "once", 499, 50},
		{"Not Applicable", "by arrangement", 199, 10},
	}
	statusByStage = [...]string{onSale: "ACTIVE", disabled: "INACTIVE", expired: "INACTIVE", scheduled: "CREATED"}
)

func (c *Catalog) subscription(i int) subscription {
	roll := newDice(subscriptionStream, i)
	cycle := cycles[i%len(cycles)]
	service, tier := pick(roll, services), pickSkewed(roll, tiers)
	amount := cycle.least + cycle.step*c.priceStep(i)
	start, end := c.dates(stageOf(i), roll)
	createdAt := start.AddDate(0, 0, -60)
	plan := subscription{
		ID:          fmt.Sprintf("v1-plan-%010d-aa-%s", 7_000_000+i, mixedCase(roll)),
		Status:      statusByStage[stageOf(i)],
		Name:        pick(roll, brands) + " " + service + " " + tier,
		Description: fmt.Sprintf("%s membership, billed %s, with %s", tier, cycle.billed, pickSkewed(roll, perks)),
		Frequency:   cycle.frequency,
		Amount:      rupees(amount),
		MaxLimit:    rupees(2 * amount),
		TrialDays:   pickSkewed(roll, []int{0, 7, 14, 30}),
		Start:       start,
		End:         end,
		CreatedAt:   createdAt,
		ModifiedAt:  createdAt.AddDate(0, 0, roll.below(14)),
		Metadata:    map[string]string{"tier": tier, "channel": pick(roll, []string{"web", "app", "store"})},
		Reference:   fmt.Sprintf("demo-%06d", i+1),
		AutoDebit:   strconv.FormatBool(cycle.frequency == "OT"),
	}
	if roll.below(4) == 0 {
		plan.InitialDebit = plan.Amount
	}
	return plan
}

func mixedCase(roll *dice) string {
	letters := make([]byte, 6)
	for i := range letters {
		letters[i] = pick(roll, []byte("abcdefghkmnpqrstABCDEFGHKMNPQRST"))
	}
	return string(letters)
}

package search

import "strings"

// These tables are all that search knows of any language. Write a new entry as people spell it: it is folded at start.
// Nothing derived from them is stored, so a change needs no migration.

// units are the words that make a quantity of the number before them.
var units = bySpelling(map[string]Quantity{
	"MB Mo meg megs mega megas megabyte megabytes mégaoctet mégaoctets ميغا ميجا ميغابايت ميجابايت एमबी": of(1, Megabytes),
	"GB Go gig gigs giga gigas gigabyte gigabytes gigaoctet gigaoctets جيغا جيجا جيغابايت جيجابايت जीबी": of(1024, Megabytes),
	"TB terabyte terabytes": of(1024*1024, Megabytes),

	"h hr hrs hour hours heure heures ساعة ساعات घंटा घंटे": of(1, Hours),
	"j day days jour jours يوم يوما أيام दिन din":           of(1, Days),
	"wk wks week weeks semaine semaines أسبوع أسابيع हफ्ते": of(7, Days),
	"mth mths month months mois شهر أشهر شهور महीना महीने":  of(1, Months),
	"yr yrs year years an ans année années سنة سنوات साल":   of(12, Months),

	"min mins minute minutes mn دقيقة دقائق मिनट": of(1, Minutes),
	"SMS رسالة رسائل":                             of(1, Messages),
})

// currencies may stand on either side of their number.
var currencies = bySpelling(map[string]currency{
	"₹ Rs INR rupee rupees रु रुपये रुपए": {code: "INR", usuallyLeads: true},
	"DA DZD dinar dinars دج دينار":        {code: "DZD"},
	"$ USD":                               {code: "USD", usuallyLeads: true},
	"€ EUR euro euros":                    {code: "EUR"},
})

// namedPeriods state a period without a number.
var namedPeriods = bySpelling(map[string]Quantity{
	"weekly hebdomadaire أسبوعي": of(7, Days),
	"monthly mensuel شهري मासिक": of(1, Months),
	"quarterly trimestriel":      of(3, Months),
	"yearly annual annuel سنوي":  of(12, Months),
})

// dailyPhrases all mean the first. Each is a word, two words, or a slash and a word.
var dailyPhrases = folded(
	"daily", "perday", "/day", "/d", "per day", "a day", "each day", "every day",
	"quotidien", "/jour", "/j", "par jour", "يوميا", "/يوم", "/اليوم", "في اليوم", "كل يوم", "प्रतिदिन", "/दिन", "प्रति दिन",
)

// aliases are groups of words that find each other.
var aliases = [][]string{
	folded("Mobilis", "موبيليس", "موبليس"),
	folded("Djezzy", "جازي", "جيزي", "دجيزي"),
	folded("Ooredoo", "أوريدو", "أريدو"),
	folded("Airtel", "एयरटेल"),
	folded("Jio", "जियो"),
	folded("unlimited", "illimité", "illimités", "illimitée", "अनलिमिटेड"),
}

// synonyms are groups of everyday words that find each other. Unlike an alias, each must be typed whole: "vo" may become Vodafone.
var synonyms = [][]string{
	folded("calls", "call", "calling", "voice", "appels", "appel", "voix", "مكالمات", "المكالمات", "कॉल", "कॉलिंग"),
	folded("data", "internet", "données", "إنترنت", "الإنترنت", "أنترنات", "डेटा", "डाटा"),
	folded("SMS", "SMSes", "messages", "رسائل", "الرسائل"),
	chosenAmountWords,
}

// chosenAmountWords are what Algerians call a top-up whose amount the customer chooses.
var chosenAmountWords = folded("flexy", "فليكسي")

// fillers are dropped from a search that finds nothing with them.
var fillers = folded(strings.Fields(`
	recharge recharges plan plans pack packs package offer offers top up topup prepaid mobile validity valid price data internet
	best cheap cheapest new buy a an the and for of with
	forfait forfaits offre offres flexy crédit prix de du des le la les et pour avec
	عرض عروض العروض باقة باقات رصيد تعبئة شحن فليكسي
	रिचार्ज प्लान पैक का के वाला ka ke wala`)...)

// arabicArticles are written as part of their word: the article alone, and after "and", "with" and "for".
var arabicArticles = []string{"ال", "وال", "بال", "لل"}

// respellings turn signs into those that the tokeniser reads.
var respellings = strings.NewReplacer("٫", ".", "٬", ",", "د.ج", "دج")

type currency struct {
	code string
	// usuallyLeads settles which number it belongs to when it stands between two.
	usuallyLeads bool
}

func bySpelling[T any](table map[string]T) map[string]T {
	meanings := map[string]T{}
	for spellings, meaning := range table {
		for spelling := range strings.FieldsSeq(Fold(spellings)) {
			meanings[spelling] = meaning
		}
	}
	return meanings
}

func folded(words ...string) []string {
	for i, word := range words {
		words[i] = Fold(word)
	}
	return words
}

package sample

import (
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/datatype"
)

// meanings give values for the last words of a name. Each is of a range that is reserved for
// examples, where there is one. Later values are for a type that refuses the first.
var meanings = byEachName(map[string][]string{
	"url uri href link website homepage endpoint webaddress webpage": {"https://example.com/"},
	"email mail emailaddress mailaddress emailaddr smtpaddress":      {"user@example.com"},
	"host hostname domain domainname fqdn servername":                {"example.com"},
	"ip ipaddress ipaddr": {"192.0.2.1"},
	"macaddress":          {"00:00:5E:00:53:01"},
	"port portnumber":     {"443"},
	"uuid guid":           {"123e4567-e89b-42d3-a456-426614174000", "{123e4567-e89b-42d3-a456-426614174000}"},
	"filename":            {"example.txt"},
	"mimetype contenttype mediatype mimecode":              {"text/plain"},
	"phone telephone tel fax mobile phonenumber faxnumber": {"+12025550123", "+1-202-555-0123", "2025550123"},
	"currency ccy currencycode currencyid currencyisocode": {"USD", "840"},
	"country ctry countrycode countryid countryisocode":    {"US", "USA", "840"},
	"countryname":                                       {"United States"},
	"language lang languagecode languageid":             {"en", "eng"},
	"locale culture":                                    {"en-US", "en_US"},
	"timezone timezoneid":                               {"UTC"},
	"city town cityname townname":                       {"Springfield"},
	"street streetname streetaddress addressline":       {"1 Main Street"},
	"zip zipcode postcode postalcode":                   {"12345"},
	"firstname givenname forename":                      {"Jane"},
	"lastname surname familyname":                       {"Doe"},
	"fullname displayname contactname":                  {"Jane Doe"},
	"username login":                                    {"user"},
	"company companyname organization organizationname": {"Example Inc."},
	"iban":               {"GB82WEST12345698765432"},
	"bic bicfi":          {"EXAMUS33"},
	"cardnumber":         {"4111111111111111"},
	"latitude lat":       {"51.4779", "51"},
	"longitude lon lng":  {"-0.0015", "0"},
	"price":              {"19.99", "20"},
	"percent percentage": {"10"},
	"year":               {"2025"},
	"date":               {"2025-01-02"},
	"datetime timestamp": {"2025-01-02T15:04:05Z"},
	"version":            {"1.0"},
	"color colour":       {"#336699"},
})

func byEachName(groups map[string][]string) map[string][]string {
	each := map[string][]string{}
	for names, values := range groups {
		for name := range strings.FieldsSeq(names) {
			each[name] = values
		}
	}
	return each
}

// vague are the names that say little without the name of their parent, as in Phone/Number.
var vague = []string{"value", "text", "string", "code", "number", "address", "name", "id", "entry", "item"}

// plausible returns values that suit the name of a node or, failing that, the name of its type.
func plausible(n *node, typeName string) []string {
	switch n.values.Primitive {
	case datatype.None, datatype.String, datatype.Decimal, datatype.Float, datatype.Double:
	default:
		return nil
	}
	own := words(n.name.Local)
	if len(own) == 1 && slices.Contains(vague, own[0]) {
		own = append(words(n.parent.name.Local), own...)
	}
	if values := meaning(own); values != nil || n.values.Primitive != datatype.String {
		return values
	}
	return meaning(words(strings.TrimSuffix(typeName, "Type")))
}

// meaning goes by the end of a name, which in English says what the thing is: a LogoURL is a URL,
// and a URLType is not. Before "for" or "of" is such an end too.
func meaning(words []string) []string {
	if i := slices.IndexFunc(words, func(word string) bool { return word == "for" || word == "of" }); i > 0 {
		words = words[:i]
	}
	for start := max(len(words)-3, 0); start < len(words); start++ {
		ending := strings.Join(words[start:], "")
		for _, key := range []string{ending, strings.TrimSuffix(ending, "s"), strings.TrimSuffix(ending, "es")} {
			if values := meanings[key]; values != nil {
				return values
			}
		}
	}
	if last := len(words) - 1; last > 0 && slices.Contains([]string{"value", "text", "string", "number", "entry", "item"}, words[last]) {
		return meaning(words[:last])
	}
	return nil
}

var (
	// capitalsBeforeWord finds where URLPrefix divides. The s of URLs starts no word.
	capitalsBeforeWord = regexp.MustCompile(`([A-Z])([A-Z](?:[a-rt-z]|s[a-z]))`)
	word               = regexp.MustCompile(`[A-Z]*[a-z]+|[A-Z]+`)
)

// words splits a name into words in lower case, and drops its digits.
func words(name string) []string {
	found := word.FindAllString(capitalsBeforeWord.ReplaceAllString(name, "$1 $2"), -1)
	for i := range found {
		found[i] = strings.ToLower(found[i])
	}
	return found
}

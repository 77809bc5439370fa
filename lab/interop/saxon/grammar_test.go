package saxon_test

import (
	"maps"
	"math/rand/v2"
	"regexp"
	"strings"
)

// grammar gives the forms of each kind of expression. A kind in guillemets stands for any form of it,
// and a list with semicolons for any one of its words. The first form of each kind does not recurse.
type grammar map[string][]string

var placeholder = regexp.MustCompile(`«[^«»]*»`)

func (g grammar) expand(random *rand.Rand, kind string, depth int) string {
	forms := g[kind]
	if forms == nil {
		words := strings.Split(kind, ";")
		return words[random.IntN(len(words))]
	}
	form := forms[0]
	if depth > 0 && random.IntN(5) > 0 {
		form = forms[random.IntN(len(forms))]
	}
	return placeholder.ReplaceAllStringFunc(form, func(inner string) string {
		return g.expand(random, strings.Trim(inner, "«»"), depth-1)
	})
}

// paths are the kinds that both versions of XPath share.
var paths = grammar{
	"axis": {"«;;;descendant::;descendant-or-self::;parent::;ancestor::;ancestor-or-self::;self::;following::;following-sibling::;preceding::;preceding-sibling::»"},
	"test": {"«line;line;price;tag;count;p:*;*;*;node();text();comment();processing-instruction();missing»"},
	"step": {"«axis»«test»", "«@n;@*;@unit;..;.»", "«axis»«test»[«predicate»]", "«axis»«test»[«predicate»][«predicate»]"},
	"predicate": {
		"«1;2;last();last() - 1;position() > 1;position() mod 2 = 1;@n;@n > 1;tag;not(*)»", "«nodes»", "count(«nodes») «=;>» «0;1;2»", "«boolean»",
	},
	"nodes": {
		"«line;//line;//price;//tag;.;*;//@n;//node()»", "«nodes»/«step»", "«nodes»/«step»", "«nodes»//«step»", "//«step»", "«step»",
		"(«nodes» | «nodes»)", "(«nodes»)[«predicate»]",
	},
	"relation": {"«=;!=;<;<=;>;>=»"},
	"text":     {`«'';'a';'a b';' b  c ';'Straße';'12.50';'A-1,b-22';'ǅ😀é';'it''s'»`},
}

var version2 = merged(paths, grammar{
	"any": {"«number»", "«string»", "«boolean»", "«nodes»", "«sequence»", "«moment»", "«span»", "«cast»", "«exact»"},
	"integer": {
		"«0;1;2;3;(-1);7;100;9223372036854775807;123456789012345678901234567890»", "count(«nodes»)", "count(«sequence»)",
		"string-length(«string»)", "(«integer» «+;-;*» «integer»)", "(«exact» idiv «3;7;0.3;(-2)»)", "compare(«string», «string»)",
		"«year;month;day»-from-date(«date»)", "«hours;minutes;year»-from-dateTime(«dateTime»)", "«years;months;days;hours;minutes»-from-duration(«span»)",
	},
	"exact": {
		"«0.1;2.5;(-2.5);0.125;19.00;1000.0;0.000000000000000000007;99999999999.99999999»", "«integer»", "(«exact» «+;-;*» «exact»)",
		"(«exact» «div;mod» «3;7;0.3;(-2);100;1.19;700.0»)", "«round;floor;ceiling;abs»(«exact»)", "round-half-to-even(«exact», «2;1;0;-1»)",
		"«sum;max;min;avg»(//price/xs:decimal(.))", "seconds-from-duration(«span»)", "round-half-to-even(«dayTime» div xs:dayTimeDuration('PT7M'), 9)", "(-«exact»)",
	},
	"number": {
		"«1e0;0.1e0;(-0.5e0);2.5e0;1e6;1.5e-7;0e0;xs:float(1.5);number('x');xs:double('INF')»", "«exact»", "«exact»", "(«number» «+;-;*» «number»)",
		"(«number» «div;mod» «3e0;0e0;(-0.7e0)»)", "«round;floor;ceiling;abs;number»(«number»)", "number(«string»)", "«sum;max;min;avg»(«//price;//count;//@n»)",
		"((//price)[«1;2;3»] «+;*;div» «number»)", "«max;min;sum»((«number», «number»))",
	},
	"string": {
		"«text»", "«string;name;local-name»((«nodes»)[1])", "string(«exact»)", "string(«moment»)", "concat(«string», «string»)", "string-join(«nodes», '-')",
		"«upper-case;lower-case;normalize-space;encode-for-uri;iri-to-uri;escape-html-uri;normalize-unicode»(«string»)",
		"substring(«string», «0;1;2;1.5;-1»«;, 2;, 0.5;, 99»)", "substring-«before;after»(«string», «text»)", "translate(«string», «text», «text»)",
		"replace(«string», «regex», «'';'[$1]';'$0$0';'\\$'»«flags»)", "codepoints-to-string(reverse(string-to-codepoints(«string»)))",
		"format-number(«exact», «'0.00';'#,##0.0#';'000';'#.##';'0%';'##.00'»)", "(if («boolean») then «string» else «string»)",
	},
	"regex": {`«'a';'\s+';'(\d+)';'[a-z-[b]]';'^.';'(\w)-(\d)';'\p{Lu}';'e$';'[^a\d]';'.+?\.';'(a|b) ?';'\d{2,}';'\i\c*';'(.)\1';'(\w+).*\1';'(s|-)[^-]*?\1+(.)'»`},
	"flags": {"«;;, 'i';, 's';, 'm'»"},
	"boolean": {
		"«true();false();(//price > 10);(//tag = 'a');(//paid = true())»", "«not;exists;empty;boolean»(«nodes»)", "(«boolean» «and;or» «boolean»)",
		"(«number» «relation» «number»)", "(«exact» «eq;ne;lt;ge» «exact»)", "(«string» «relation» «string»)", "(«nodes» «=;!=» «string»)", "(«nodes» «relation» «nodes»)",
		"(«date» «relation» «date»)", "(«dateTime» «relation» «dateTime»)", "(«dayTime» «relation» «dayTime»)", "(«span» «eq;ne» «span»)", "(//due «relation» «date»)",
		"«contains;starts-with;ends-with»(«string», «text»)", "matches(«string», «regex»«flags»)", "deep-equal(«nodes», «nodes»)", "deep-equal(«sequence», «sequence»)",
		"(«some;every» $x in «nodes» satisfies $x/«step»)", "(«lexical» castable as «type»)", "(«cast» instance of «type»)", "boolean(«number»)",
		"exists((«nodes»)[1][. «is;<<;>>» (//line)[2]])", "(«nodes» instance of «element()*;node()+;attribute()?;element(line)*;text()»)",
	},
	"sequence": {
		"«();(1 to 4);(3, 1, 3.0, 2);('b', 'a', 'b')»", "(«sequence», «string»)", "(«exact», «sequence»)", "data(«nodes»)", "«reverse;distinct-values»(«sequence»)",
		"subsequence(«sequence», «0;2;1.5»«;, 2»)", "remove(«sequence», «0;1;3»)", "insert-before(«sequence», «0;2;9», «sequence»)", "index-of(«sequence», «3;'b'»)",
		"tokenize(«string», «regex»)", "«sequence»[«1;2;last();position() > 2»]", "(for $i in «sequence» return ($i, «integer»))", "«nodes»/«name();position();last();string()»",
		"(«nodes» «intersect;except» «nodes»)/name()",
	},
	"date": {
		"xs:date(«'2024-02-29';'2023-12-31Z';'2024-01-31+14:00';'1999-03-01-05:30'»)", "(«date» «+;-» «dayTime»)", "(«date» «+;-» «yearMonth»)",
		"xs:date(«dateTime»)", "adjust-date-to-timezone(«date»«zone»)",
	},
	"dateTime": {
		"xs:dateTime(«'2024-02-29T23:59:59.5';'2023-12-31T24:00:00Z';'2000-01-01T00:30:00+01:00'»)", "(«dateTime» «+;-» «dayTime»)", "(«yearMonth» + «dateTime»)",
		"xs:dateTime(«date»)", "adjust-dateTime-to-timezone(«dateTime»«zone»)", "dateTime(«date», xs:time('13:14:15.25'))",
	},
	"zone":   {"«;, ();, xs:dayTimeDuration('PT10H');, xs:dayTimeDuration('-PT3H30M')»"},
	"moment": {"«date»", "«dateTime»", "(xs:time(«dateTime») «+;-» «dayTime»)", "xs:«gYear;gYearMonth;gMonthDay;gMonth;gDay»(«date»)"},
	"dayTime": {
		"xs:dayTimeDuration(«'P1D';'-PT90M';'P40DT1S';'PT0S'»)", "(«date» - «date»)", "(«dateTime» - «dateTime»)", "(«dayTime» «+;-» «dayTime»)", "(«dayTime» «*;div» «2;0.5;(-4)»)",
	},
	"yearMonth": {"xs:yearMonthDuration(«'P1M';'-P14M';'P1Y'»)", "(«yearMonth» «+;-» «yearMonth»)", "(«yearMonth» «*;div» «2;1.5»)"},
	"span":      {"«dayTime»", "«yearMonth»", "xs:duration(«'P1Y2M3DT4H5M6.7S';'P12M';'-PT24H'»)"},
	"type": {
		"xs:«string;token;NCName;language;boolean;decimal;integer;byte;unsignedInt;positiveInteger;double;float;date;dateTime;time;gYear;gMonthDay;duration;dayTimeDuration;yearMonthDuration;hexBinary;base64Binary;untypedAtomic»",
	},
	"lexical": {
		"«'1';' 12 ';'-0';'+1.50';'1.';'.5';'1e3';'INF';'true';'2024';'2024-02-30';'2024-02-29Z';'24:00:00';'--02-29';'P1Y';'PT1H';'P';'0aFF';'AQI=';'en-GB';'a:b';''»",
		"«300;1.5;2.5e0;true();xs:hexBinary('00ff')»", "«moment»", "«span»",
	},
	"cast": {"(«lexical» cast as «type»)"},
})

var version1 = merged(paths, grammar{
	"any": {"«number»", "«string»", "«boolean»", "«nodes»"},
	// Saxon writes a large or a small number as XPath 2.0 does, so these stay near 1.
	"number": {
		"count(«nodes»)", "(«value» «+;-» «value»)", "«number;round;floor;ceiling»(«value»)", "sum(//price)", "string-length(«string»)", "(«value» mod 2)",
	},
	"string": {
		"«text»", "«string;name;local-name;normalize-space»(«nodes»)", "concat(«nodes», «string», «boolean»)", "substring(«string», «value»«;, 2»)",
		"substring-«before;after»(«nodes», «text»)", "translate(«nodes», «text», «text»)",
	},
	"boolean": {
		"«true();false()»", "(«value» «relation» «value»)", "(«value» «relation» «value»)", "«not;boolean»(«value»)", "(«value» «and;or» «value»)", "«contains;starts-with»(«nodes», «text»)",
	},
	"value": {"«1;2.5;'3';'a';//price;//count;missing;@id»", "«number»", "«string»", "«boolean»", "«nodes»"},
})

func merged(base, more grammar) grammar {
	maps.Copy(more, base)
	return more
}

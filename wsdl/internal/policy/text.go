package policy

import (
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/internal/foundation/securitypolicy"
	"github.com/wsdlc/wsdlc/wsdl/internal/dom"
)

// References can make a policy grow exponentially. One that is longer than this, or that refers to
// a policy which is missing, gets an assertion that nothing meets, so that it is not taken for a weaker one.
const (
	longestText = 16 << 10
	tooLarge    = "OversizedPolicy"
	missing     = "UnresolvedPolicyReference"
)

// textKey is a node, and whether it stands inside a security assertion, where those of any namespace count.
type textKey struct {
	node   *dom.Node
	inside bool
}

// Text returns the security assertions that are attached to some WSDL elements, any of which can be
// nil, in the form that package securitypolicy reads.
func (s *Set) Text(subjects ...*dom.Node) string {
	var all joined
	for _, subject := range subjects {
		if subject != nil {
			all.add(s.attachedTo(subject))
		}
	}
	return s.counted(all.text())
}

// counted bounds all the texts of a contract together, since each of many operations can add a little to a long one.
func (s *Set) counted(text string) string {
	const most = 64 << 20
	if s.written += len(text); s.written > most && text != "" {
		return tooLarge
	}
	return text
}

func (s *Set) attachedTo(subject *dom.Node) string {
	key := textKey{node: subject}
	if text, known := s.texts[key]; known {
		return text
	}
	var all joined
	for _, a := range subject.Attrs {
		if a.Name.Local == "PolicyURIs" {
			for uri := range strings.FieldsSeq(a.Value) {
				all.add(s.referredTo(subject, uri, false))
			}
		}
	}
	for _, n := range subject.Children {
		if n.Name.Local == "Policy" || n.Name.Local == "PolicyReference" {
			all.add(s.text(n, false))
		}
	}
	s.texts[key] = s.counted(all.text())
	return s.texts[key]
}

func (s *Set) referredTo(from *dom.Node, uri string, inside bool) string {
	if n := s.find(from, uri); n != nil {
		return s.text(n, inside)
	}
	return missing
}

// joined gathers texts, without repeats.
type joined struct {
	texts []string
	seen  map[string]bool
	size  int
}

func (j *joined) add(text string) {
	if text == "" || j.size > longestText || j.seen[text] {
		return
	}
	if j.seen == nil {
		j.seen = map[string]bool{}
	}
	j.texts, j.seen[text], j.size = append(j.texts, text), true, j.size+len(text)
}

func (j *joined) text() string {
	switch {
	case j.size > longestText:
		return tooLarge
	case len(j.texts) == 1:
		return j.texts[0] // which takes no copy
	}
	return securitypolicy.Join(j.texts...)
}

func (s *Set) text(n *dom.Node, inside bool) string {
	key := textKey{n, inside}
	text, known := s.texts[key]
	switch {
	case known || hasTrueAttr(n, "Optional") || hasTrueAttr(n, "Ignorable"):
		return text
	case s.depth >= maxDepth:
		return tooLarge
	}
	s.texts[key] = "" // a policy that refers to itself adds nothing by that
	s.depth++
	switch name := n.Name.Local; {
	case name == "PolicyReference":
		text = s.referredTo(n, n.Get("URI"), inside)
	case name == "Policy" || name == "All":
		text = s.children(n, inside)
	case name == "ExactlyOne":
		text = s.choice(n, inside)
	case inside || isSecurity(n):
		text = s.assertion(n)
	}
	s.depth--
	s.texts[key] = s.counted(text)
	return s.texts[key]
}

func (s *Set) children(n *dom.Node, inside bool) string {
	var all joined
	for _, child := range n.Children {
		all.add(s.text(child, inside))
	}
	return all.text()
}

func (s *Set) choice(n *dom.Node, inside bool) string {
	var choices joined
	var last string
	for _, child := range n.Children {
		last = s.text(child, inside)
		choices.add(securitypolicy.Write("All", last))
	}
	if len(choices.texts) <= 1 {
		return last
	}
	return securitypolicy.Write("ExactlyOne", choices.text())
}

func (s *Set) assertion(n *dom.Node) string {
	name := n.Name.Local
	var attrs []string
	for _, a := range n.Attrs {
		switch value := strings.TrimSpace(a.Value); a.Name.Local {
		case "IncludeToken":
			attrs = append(attrs, a.Name.Local, path.Base(value))
		case "Name", "Namespace", "RequireClientCertificate":
			attrs = append(attrs, a.Name.Local, value)
		}
	}
	switch {
	case name == "Issuer" || name == "Claims" || name == "RequestSecurityTokenTemplate":
		return "" // they are about getting a token, which is the user's part
	case strings.HasSuffix(name, "Binding") && strings.Contains(n.Name.Space, "/2005/07/"):
		attrs = append(attrs, "Version", "2005")
	}
	return securitypolicy.Write(name, s.children(n, true), attrs...)
}

// Settled returns the whole text of a binding, or nothing if all that it says is that some policy
// cannot be read. Nothing then shows that the policy is about security at all.
func Settled(text string) string {
	for name := range strings.FieldsFuncSeq(withoutAttrs.ReplaceAllString(text, ""), func(c rune) bool { return c == '(' || c == ')' || c == ' ' }) {
		if !slices.Contains([]string{missing, "ExactlyOne", "All", "Input", "Output", "Operations"}, name) {
			return text
		}
	}
	return ""
}

var withoutAttrs = regexp.MustCompile(`\[[^\]]*\]`)

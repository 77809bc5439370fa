package policy

import (
	"fmt"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/command/yamlfile"
	"github.com/wsdlc/wsdlc/internal/foundation/suggest"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

const (
	maxDays         = 24855 // the longest period that Exchange takes
	maxPersonalTags = 10
)

var actions = []oxwsurpt.RetentionActionType{
	oxwsurpt.RetentionActionTypeMoveToArchive, oxwsurpt.RetentionActionTypeDeleteAndAllowRecovery,
	oxwsurpt.RetentionActionTypePermanentlyDelete, oxwsurpt.RetentionActionTypeMarkAsPastRetentionLimit,
	oxwsurpt.RetentionActionTypeMoveToDeletedItems,
}

// Breach is a rule that a file breaks.
type Breach struct {
	// Text has the form file:line:column: cause.
	Text string
	// Warning says that Exchange only advises against it.
	Warning bool
}

type checker struct {
	*File
	breaches []Breach
}

func (c *checker) errorf(at yamlfile.Place, format string, args ...any) {
	c.breaches = append(c.breaches, Breach{Text: c.source.Errorf(at, format, args...).Error()})
}

func (c *checker) warnf(at yamlfile.Place, format string, args ...any) {
	c.errorf(at, "warning: "+format, args...)
	c.breaches[len(c.breaches)-1].Warning = true
}

// Check applies every rule for tags, policies and mailboxes.
func (f *File) Check() []Breach {
	c, root := &checker{File: f}, yamlfile.Place{}
	ids := map[string]*Tag{}
	for i := range f.Tags {
		tag, at := &f.Tags[i], root.Key("tags").Index(i)
		c.checkName(at, "tag", tag.Name, f.tag(tag.Name) == tag)
		c.checkTag(at, tag)
		if other := ids[strings.ToLower(string(tag.ID))]; other != nil && other.Name != tag.Name {
			c.errorf(at.Key("id"), "the tag %q has the same id", other.Name)
		}
		ids[strings.ToLower(string(tag.ID))] = tag
	}
	for i := range f.Policies {
		p, at := &f.Policies[i], root.Key("policies").Index(i)
		c.checkName(at, "policy", p.Name, f.policies[strings.ToLower(p.Name)] == p)
		c.checkPolicy(at, p)
	}
	for i := range f.Mailboxes {
		m, at := &f.Mailboxes[i], root.Key("mailboxes").Index(i)
		c.checkName(at, "mailbox", m.Name, f.Mailbox(m.Name) == m)
		c.checkMailbox(at, m)
	}
	return c.breaches
}

func (c *checker) checkName(at yamlfile.Place, what, name string, first bool) {
	switch {
	case strings.TrimSpace(name) == "":
		c.errorf(at, "the %s has no name", what)
	case !first:
		c.errorf(at.Key("name"), "there is already a %s named %q", what, name)
	}
}

func hint[T ~string](name T, candidates []T) string {
	names := make([]string, len(candidates))
	for i, candidate := range candidates {
		names[i] = string(candidate)
	}
	if text := suggest.Hint(string(name), names); text != "" {
		return "; " + text
	}
	return ""
}

func (c *checker) checkTag(at yamlfile.Place, tag *Tag) {
	if tag.ID.Validate() != nil {
		c.errorf(at.Key("id"), "the id %q is not a GUID of 8-4-4-4-12 hexadecimal digits", tag.ID)
	}
	if !isXMLText(tag.Name) || (tag.Description != nil && !isXMLText(*tag.Description)) {
		c.errorf(at, "the name or description has a character that XML cannot carry")
	}
	switch kind := KindOf(tag.Type); {
	case kind == Folder && !isDefaultFolder(tag.Type):
		c.errorf(at.Key("type"), "the type %q is not All, Personal or a default folder%s", tag.Type, hint(tag.Type, tagTypes()))
	case kind == Folder && tag.Archives() && tag.Type != oxwsurpt.ElcFolderTypeRecoverableItems:
		c.errorf(at.Key("action"), "a tag for the default folder %s cannot archive; only one for RecoverableItems can", tag.Type)
	}
	if !slices.Contains(actions, tag.Action) {
		c.errorf(at.Key("action"), "the action %q is not one of %q", tag.Action, actions)
	}
	if bool(tag.VoiceMail) && (KindOf(tag.Type) != Default || tag.Archives()) {
		c.errorf(at.Key("voice-mail"), "only a default tag that deletes can be for voice mail")
	}
	if tag.Days < 0 || tag.Days > maxDays || (tag.Days == 0 && !bool(tag.Disabled)) {
		c.errorf(at.Key("days"), `the days must be from 1 to %d, unless the tag has "disabled: true"`, maxDays)
	}
}

func isXMLText(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return !xmlchar.IsChar(c) })
}

// findTag reports a name that no tag has.
func (c *checker) findTag(at yamlfile.Place, name string) *Tag {
	tag := c.tag(name)
	if tag == nil {
		c.errorf(at, "there is no tag %q%s", name, c.tagHint(name, len(c.breaches)))
	}
	return tag
}

// tagHint suggests a similar name. After many faults it does not, since each search reads every name.
func (f *File) tagHint(name string, faults int) string {
	var names []string
	for i := 0; i < len(f.Tags) && faults < 100; i++ {
		other := f.Tags[i].Name
		if slices.EqualFunc(strings.Fields(name), strings.Fields(other), strings.EqualFold) {
			return fmt.Sprintf("; %q differs only in its spaces", other) // %q shows a no-break space
		}
		names = append(names, other)
	}
	return hint(name, names)
}

const (
	defaultArchive = "default tag that archives"
	defaultDelete  = "default tag that deletes"
)

// role is what a policy can have only one tag for. A personal tag has none.
func (t *Tag) role() string {
	switch kind := KindOf(t.Type); {
	case kind == Personal:
		return ""
	case kind == Folder:
		return "tag for the folder " + string(t.Type)
	case t.Archives():
		return defaultArchive
	case bool(t.VoiceMail):
		return defaultDelete + " voice mail"
	}
	return defaultDelete
}

func (c *checker) checkPolicy(at yamlfile.Place, p *Policy) {
	byRole, places, personal := map[string]*Tag{}, map[*Tag]yamlfile.Place{}, 0
	for i, name := range p.Tags {
		place := at.Key("tags").Index(i)
		switch tag := c.findTag(place, name); {
		case tag == nil:
		case places[tag] != nil:
			c.errorf(place, "the policy lists the tag %q twice", tag.Name)
		case tag.role() == "":
			places[tag] = place
			if tag.IsVisible() {
				personal++
			}
		case byRole[tag.role()] != nil:
			c.errorf(place, "a policy can have only one %s, and this one has %q", tag.role(), byRole[tag.role()].Name)
		default:
			byRole[tag.role()], places[tag] = tag, place
		}
	}
	if archive, deletion := byRole[defaultArchive], byRole[defaultDelete]; archive != nil && deletion != nil &&
		!archive.Disabled && !deletion.Disabled && archive.Days >= deletion.Days {
		c.errorf(places[archive], "the %s (%d days) must be shorter than the one that deletes, %q (%d days)", defaultArchive, archive.Days, deletion.Name, deletion.Days)
	}
	if len(p.Tags) == 0 {
		c.warnf(at, "the policy %q has no tags, so its items never expire", p.Name)
	}
	if personal > maxPersonalTags {
		c.warnf(at, "the policy %q has %d personal tags, and should have at most %d", p.Name, personal, maxPersonalTags)
	}
}

func (c *checker) checkMailbox(at yamlfile.Place, m *Mailbox) {
	if m.Policy != "" && c.policies[strings.ToLower(m.Policy)] == nil {
		c.errorf(at.Key("policy"), "there is no policy %q", m.Policy)
	}
	for i, name := range m.OptedIn {
		place := at.Key("opted-in").Index(i)
		if tag := c.findTag(place, name); tag != nil && KindOf(tag.Type) != Personal {
			c.errorf(place, "a user can opt only into personal tags, and %q is not one", tag.Name)
		}
	}
	if days := m.DeletedItemDays; days != nil && (*days < 0 || *days > maxDays) {
		c.errorf(at.Key("deleted-item-days"), "the days must be from 0 to %d", maxDays)
	}
}

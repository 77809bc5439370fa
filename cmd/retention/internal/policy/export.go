package policy

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"github.com/wsdlc/wsdlc/generated/oxwsurpt"
	"github.com/wsdlc/wsdlc/internal/command/yamlfile"
	"github.com/wsdlc/wsdlc/internal/foundation/printable"
	"github.com/wsdlc/wsdlc/internal/foundation/xmlchar"
)

// exportedPolicy is the name of the policy in an exported file. A server does not send the real one.
const exportedPolicy = "Current policy"

// namesVoiceMail matches "Voicemail" and "DPT_Voice", but not "Invoices".
var namesVoiceMail = regexp.MustCompile(`(?i:(^|\PL)voice)|Voice`)

// export is a policy file in the making.
type export struct {
	tags, inPolicy, optedIn []*Tag
	names, ids              map[string]bool // in lower case
	warnings                []string
}

// Export returns the text of a policy file with one mailbox, which has the tags that a server sent.
// The warnings say where the file departs from them, and are comments in it too.
func Export(mailbox string, sent []oxwsurpt.RetentionPolicyTagType) (text string, warnings []string) {
	e := &export{names: map[string]bool{}, ids: map[string]bool{}}
	for _, tag := range sent {
		e.add(tag)
	}
	e.findVoiceMail()
	return e.text(mailbox), e.warnings
}

func (e *export) warnf(format string, args ...any) {
	e.warnings = append(e.warnings, printable.Line(fmt.Sprintf(format, args...)))
}

func (e *export) add(sent oxwsurpt.RetentionPolicyTagType) {
	tag := &Tag{Type: sent.Type, Action: sent.RetentionAction, Days: Days(sent.RetentionPeriod), Description: sent.Description}
	if tag.Days == 0 || tag.Action == oxwsurpt.RetentionActionTypeNone {
		tag.Disabled = true
	}
	if tag.Action == oxwsurpt.RetentionActionTypeNone { // all that is left of its action is whether it archives
		if tag.Action = oxwsurpt.RetentionActionTypeDeleteAndAllowRecovery; sent.IsArchive {
			tag.Action = oxwsurpt.RetentionActionTypeMoveToArchive
		}
	}
	if !slices.Contains(tagTypes(), tag.Type) || !slices.Contains(actions, tag.Action) {
		e.warnf("the tag %q is left out, since a policy file cannot hold the type %q with the action %q", sent.DisplayName, sent.Type, sent.RetentionAction)
		return
	}
	if tag.IsVisible() != sent.IsVisible {
		tag.Visible = new(yamlfile.Bool(sent.IsVisible))
	}
	tag.Name = e.uniqueName(sent.DisplayName)
	if id := strings.ToLower(string(sent.RetentionID)); sent.RetentionID.Validate() == nil && !e.ids[id] {
		tag.ID, e.ids[id] = sent.RetentionID, true
	} else {
		e.warnf("the id %q of the tag %q is left out, since it is not a GUID of its own", sent.RetentionID, tag.Name)
	}
	e.tags = append(e.tags, tag)
	if sent.OptedInto && KindOf(tag.Type) == Personal {
		e.optedIn = append(e.optedIn, tag)
	} else {
		e.inPolicy = append(e.inPolicy, tag)
	}
}

func (e *export) uniqueName(sent string) string {
	name := xmlText(sent)
	if strings.TrimSpace(name) == "" {
		name = "Tag"
	}
	if e.names[strings.ToLower(name)] {
		base := name
		for n := len(e.tags) + 1; e.names[strings.ToLower(name)]; n++ {
			name = fmt.Sprintf("%s (%d)", base, n)
		}
	}
	if e.names[strings.ToLower(name)] = true; name != sent {
		e.warnf("the tag %q is named %q, since each needs a name of its own that XML can carry", sent, name)
	}
	return name
}

// findVoiceMail marks the default tag for voice mail, if its name or Exchange's rules show that there
// is one. The protocol does not say which it is.
func (e *export) findVoiceMail() {
	var deleting []*Tag
	var archiveDays Days
	for _, tag := range e.inPolicy {
		if tag.role() == defaultDelete {
			deleting = append(deleting, tag)
		} else if tag.role() == defaultArchive && !tag.Disabled {
			archiveDays = tag.Days
		}
	}
	if len(deleting) == 0 {
		return
	}
	rank := func(t *Tag) Days {
		switch {
		case namesVoiceMail.MatchString(t.Name):
			return -1
		case bool(t.Disabled):
			return maxDays + 1
		}
		return t.Days
	}
	likeliest := slices.MinFunc(deleting, func(a, b *Tag) int { return cmp.Compare(rank(a), rank(b)) })
	if len(deleting) > 1 || namesVoiceMail.MatchString(likeliest.Name) || (!bool(likeliest.Disabled) && likeliest.Days <= archiveDays) {
		likeliest.VoiceMail = true
		e.warnf("the tag %q is taken to be for voice mail; the server does not say, so check that", likeliest.Name)
	}
}

// text quotes as Go does, which YAML reads too, and which leaves nothing that could act on a terminal.
func (e *export) text(mailbox string) string {
	var file strings.Builder
	line := func(wanted bool, format string, args ...any) {
		if wanted {
			fmt.Fprintf(&file, format+"\n", args...)
		}
	}
	names := func(key string, tags []*Tag) {
		line(len(tags) > 0, "    %s:", key)
		for _, tag := range tags {
			line(true, "      - %q", tag.Name)
		}
	}
	for _, warning := range e.warnings {
		line(true, "# Warning: %s", warning)
	}
	line(true, "version: 1")
	line(len(e.tags) > 0, "\ntags:")
	for _, tag := range e.tags {
		line(true, "  - name: %q", tag.Name)
		line(tag.ID != "", "    id: %q", tag.ID)
		line(true, "    type: %s\n    action: %s", tag.Type, tag.Action)
		line(tag.Days != 0, "    days: %d", tag.Days)
		line(bool(tag.Disabled), "    disabled: true")
		line(bool(tag.VoiceMail), "    voice-mail: true")
		line(tag.Visible != nil, "    visible: %t", tag.IsVisible())
		if tag.Description != nil {
			line(true, "    description: %q", xmlText(*tag.Description))
		}
	}
	line(len(e.inPolicy) > 0, "\npolicies:\n  - name: %s", exportedPolicy)
	names("tags", e.inPolicy)
	line(true, "\nmailboxes:\n  - name: %q", mailbox)
	line(len(e.inPolicy) > 0, "    policy: %s", exportedPolicy)
	names("opted-in", e.optedIn)
	line(true, "    # The server does not say whether the mailbox has an archive or is on hold.")
	line(true, "    archive: %t", slices.ContainsFunc(e.tags, (*Tag).Archives))
	return file.String()
}

func xmlText(text string) string {
	return strings.Map(func(c rune) rune {
		if xmlchar.IsChar(c) {
			return c
		}
		return '\uFFFD'
	}, text)
}

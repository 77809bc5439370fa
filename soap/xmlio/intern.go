package xmlio

// internTable saves the allocation of names that recur, within a document and between them.
type internTable [256]string

func (t *internTable) get(name []byte) string {
	if len(name) < 2 || len(name) > 256 {
		return string(name)
	}
	slot := &t[internHash(name)]
	if *slot != string(name) {
		*slot = string(name)
	}
	return *slot
}

func internHash[S string | []byte](name S) byte {
	n := len(name)
	return byte(n*29) + name[0]*7 + name[n/2]*3 + name[n-1]
}

// Expect has the reader give these very strings for their namespaces in later declarations,
// since comparing a string with itself is quick.
func (r *Reader) Expect(namespaces []Namespace) {
	for _, n := range namespaces {
		r.remember(n.URI)
	}
}

// remember keeps a namespace name that is written just as it is read, so that it needs no check next time.
func (r *Reader) remember(uri string) {
	if uri != "" && skipClass(uri, 0, plainInAttribute) == len(uri) {
		r.spaces[internHash(uri)] = uri
	}
}

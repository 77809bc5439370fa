package xmlio

// internTable saves the allocation of names that recur, within a document and between them.
type internTable [256]string

func (t *internTable) get(name []byte) string {
	if len(name) < 2 || len(name) > 256 {
		return string(name)
	}
	n := len(name)
	slot := &t[byte(n*29)+name[0]*7+name[n/2]*3+name[n-1]]
	if *slot != string(name) {
		*slot = string(name)
	}
	return *slot
}

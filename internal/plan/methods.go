package plan

// StdMethodsLabel begins the second line of doc.gen.go, which records [Package.StdMethods] so
// that the next run can keep it.
const StdMethodsLabel = "// std-methods: "

package example

import (
	"fmt"

	"example/billing"
	"example/common"
	"example/orders"
)

func Example() {
	key := common.Key{K: new("secret")}
	order := orders.Order{Key: key}
	invoice := billing.Invoice{Key: order.Key}

	fmt.Println(*invoice.Key.K, invoice.Validate())
	// Output: secret <nil>
}

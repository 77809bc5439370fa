// A client of the shop, typed by what openapi-typescript makes of the gateway's document.
import createClient from "openapi-fetch";
import type { components as rules } from "./rules.js";
import type { components, paths } from "./shop.js";

declare const process: { argv: string[] };

const client = createClient<paths>({ baseUrl: process.argv[2] });
const orderOf = (Sku: string, Quantity: number): components["schemas"]["Order"] => ({
  Customer: "Zoë",
  Line: [{ Sku, Quantity }],
  Payment: { $type: "Card", Amount: 19.9, Holder: "Z" },
  Note: null,
});

const placed = await client.POST("/Shop/PlaceOrder", {
  body: orderOf("ABC-1", 2),
  params: { header: { "Soap-Header-Session": JSON.stringify({ ID: "s-1" }) } },
});
const status: "open" | "shipped" | undefined = placed.data?.Status;
console.log(status, placed.data?.Items, JSON.parse(placed.response.headers.get("Soap-Header-Trace")!).Hop);

type Refusal = paths["/Shop/PlaceOrder"]["post"]["responses"][422]["content"]["application/problem+json"];
const refusal: Refusal | undefined = (await client.POST("/Shop/PlaceOrder", { body: orderOf("ABC-1", 11) })).error;
const detail = refusal?.fault?.Detail?.[0].OutOfStock;
console.log(refusal?.status, detail?.Sku, detail?.Available);

const { error } = await client.POST("/Shop/PlaceOrder", { body: orderOf("abc", 1) });
console.log(error?.status, error?.errors?.[0].pointer);

// The types must refuse these, or they say nothing.
// @ts-expect-error
const noCustomer: components["schemas"]["Order"] = {};
// @ts-expect-error
const noSuchGrade: rules["schemas"]["Values"] = { Grade: "C" };
// @ts-expect-error
const cardIsText: rules["schemas"]["Payment"] = { Card: 1 };

// And $type must tell the types of a family apart.
export const acorns = (tree: rules["schemas"]["AnyTree"]): number => (tree.$type === "Oak" ? tree.Acorns : 0);

// Prices: the grid of commissions and rules, and the price lists.

import { priceGrid } from "../parts/price-grid.js";
import { priceListsSection } from "../parts/price-lists.js";

export const pricesScreen = () => [priceGrid(), priceListsSection()];

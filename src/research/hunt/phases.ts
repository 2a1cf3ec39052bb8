/** What a hunt tells its chains: to anneal, to measure what they have, or to give up. */
export const SEARCH = 0;
export const HURRY = 1;
export const STOP = 2;

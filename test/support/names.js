/** Names that would be markup, or break a layout, if they did not stay text. */
export const NAMES = [
  "<script>alert(1)</script>",
  '"><img src=x onerror=alert(1)>',
  "</text></svg><h1>A",
  "&lt; & ]]> -->",
  "\u202e\u0000\uffff",
  "W".repeat(500),
];

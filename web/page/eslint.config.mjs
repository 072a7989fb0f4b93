import js from "@eslint/js";

const markup = ["innerHTML", "outerHTML", "insertAdjacentHTML", "setHTMLUnsafe", "write"];
const outside = ["fetch", "XMLHttpRequest", "WebSocket", "RTCPeerConnection", "localStorage", "sessionStorage", "indexedDB", "caches", "console"];

export default [
  js.configs.recommended,
  {
    rules: {
      "no-undef": "off", // tsc knows the browser's names
      "no-eval": "error",
      "prefer-const": "error",
      eqeqeq: "error",
      "no-restricted-properties": ["error", ...markup.map((property) => ({ property, message: "Users' text stays text." }))],
      "no-restricted-globals": ["error", ...outside.map((name) => ({ name, message: "The page sends and stores nothing." }))],
    },
  },
];

// @ts-check
// The usual choice: a fulfillment on actions-on-google that makes the floor's one HTTPS call.
// AWS's own runtime client needs curl compiled, so a small loop stands in for it.
"use strict";

const http = require("node:http");
const https = require("node:https");
const { text } = require("node:stream/consumers");
const { smarthome } = require("actions-on-google");

/**
 * @param {string} url
 * @param {string} [body]
 * @returns {Promise<http.IncomingMessage>}
 */
function call(url, body) {
  const options = { method: body ? "POST" : "GET" };
  return new Promise((resolve, reject) => {
    (url.startsWith("https") ? https : http).request(url, options, resolve).on("error", reject).end(body);
  });
}

const app = smarthome().onQuery(async ({ requestId }) => {
  const lamp = JSON.parse(await text(await call(String(process.env.BENCH_URL))));
  return { requestId, payload: { devices: { lamp } } };
});

/** @returns {Promise<never>} */
async function serve() {
  const api = `http://${process.env.AWS_LAMBDA_RUNTIME_API}/2018-06-01/runtime/invocation`;
  for (;;) {
    const next = await call(`${api}/next`);
    const event = JSON.parse(await text(next));
    const { status, body } = await app.handler(JSON.parse(event.body), event.headers);
    const reply = JSON.stringify({ statusCode: status, body: JSON.stringify(body) });
    await text(await call(`${api}/${next.headers["lambda-runtime-aws-request-id"]}/response`, reply));
  }
}

serve();

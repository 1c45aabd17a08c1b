// The API's reference. "Try it out" works with a token, or as the person who is logged in.

const { schema, csrf } = document.getElementById("reference").dataset;
SwaggerUIBundle({
  url: schema,
  dom_id: "#reference",
  validatorUrl: null,
  deepLinking: false,
  requestInterceptor: (request) => ({ ...request, headers: { ...request.headers, "X-CSRFToken": csrf } }),
});

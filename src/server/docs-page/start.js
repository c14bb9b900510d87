/** Shows the HTML in a description's Markdown as the text that it is. Code is shown that way already. */
function escapeHtml(markdown) {
  return markdown.replace(/(`+)[\s\S]*?\1|<(?!https?:\/\/)/g, (found) => (found === '<' ? '&lt;' : found));
}

function htmlAsText() {
  const wrap = (Markdown, system) => (props) =>
    system.React.createElement(Markdown, {
      ...props,
      source: typeof props.source === 'string' ? escapeHtml(props.source) : props.source,
    });
  return { wrapComponents: { Markdown: wrap } };
}

const ui = SwaggerUIBundle({
  url: `${location.pathname}?file=description.json`,
  dom_id: '#swagger-ui',
  deepLinking: true,
  validatorUrl: null,
  plugins: [htmlAsText, () => ({ components: { InfoUrl: () => null } })],
  onComplete: () => {
    document.title = ui.specSelectors.info().get('title') ?? document.title;
  },
});

// Builds elements, and brings those on the page into line with them. Text is only ever text.

const SVG = "http://www.w3.org/2000/svg";
const handlersOf = new WeakMap();

/** h("button.primary", { onclick }, "Approve"). Children may be nested lists; null and false are left out. */
export const h = (selector, ...rest) => build((tag) => document.createElement(tag), selector, rest);
export const svg = (selector, ...rest) => build((tag) => document.createElementNS(SVG, tag), selector, rest);

function build(create, selector, rest) {
  const [tag, ...classes] = selector.split(".");
  const element = create(tag || "div");
  const { class: more, style, ...attributes } = rest[0]?.constructor === Object ? rest.shift() : {};
  const className = [classes, more].flat().filter(Boolean).join(" ");
  if (className) element.setAttribute("class", className);
  for (const name in style) element.style.setProperty(name, style[name]);
  for (const [name, value] of Object.entries(attributes)) {
    if (name.startsWith("on")) setHandler(element, name, value);
    else if (typeof value === "boolean" && !name.startsWith("aria-")) element.toggleAttribute(name, value);
    else if (value != null) element.setAttribute(name, value);
  }
  for (const node of nodesOf(rest)) element.append(node);
  return element;
}

function setHandler(element, name, handler) {
  element[name] = handler;
  handlersOf.set(element, [...(handlersOf.get(element) ?? []), name]);
}

function nodesOf(children) {
  return children
    .flat(Infinity)
    .filter((child) => child != null && child !== false && child !== "")
    .map((child) => (child instanceof Node ? child : document.createTextNode(child)));
}

/** Puts `children` in `parent` as they are. For forms and other parts that look after themselves. */
export const fill = (parent, ...children) => parent.replaceChildren(...nodesOf(children));

/**
 * Makes `parent` look as if it held `children`, changing only what differs, so that a live update takes away no
 * focus, scroll position or half-made click. Children with a `data-key` are matched by it, and others in order.
 */
export function show(parent, ...children) {
  const identity = (node) => `${node.nodeName} ${node.dataset?.key ?? ""}`;
  const present = Map.groupBy(parent.childNodes, identity);
  const wanted = nodesOf(children).map((node) => {
    const match = present.get(identity(node))?.shift();
    return match ? update(match, node) : node;
  });
  for (const unmatched of present.values()) unmatched.forEach((node) => node.remove());
  arrange(parent, wanted);
}

/** Orders the nodes within `parent`, which holds no others, and moves none that is in its place. */
export function arrange(parent, nodes) {
  let next = parent.firstChild;
  for (const node of nodes) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
  }
}

function update(node, model) {
  if (node.nodeType === Node.TEXT_NODE) {
    if (node.data !== model.data) node.data = model.data;
    return node;
  }
  for (const name of node.getAttributeNames()) {
    const openedByTheUser = name === "open" && node.tagName === "DETAILS";
    if (!model.hasAttribute(name) && !openedByTheUser) node.removeAttribute(name);
  }
  for (const { name, value } of model.attributes) {
    if (node.getAttribute(name) === value) continue;
    // The Content-Security-Policy forbids the attribute, and allows the property.
    if (name === "style") node.style.cssText = value;
    else node.setAttribute(name, value);
  }
  for (const name of handlersOf.get(node) ?? []) node[name] = null;
  for (const name of handlersOf.get(model) ?? []) node[name] = model[name];
  handlersOf.set(node, handlersOf.get(model));
  show(node, [...model.childNodes]);
  return node;
}

// The filter, links within the page, and printing.

const FAILURES_PRINTED_MAX = 20;

const filter = document.getElementById('filter');
const matches = document.getElementById('matches');
const groups = [...document.querySelectorAll('.group')].map(element => ({
	element,
	counter: element.querySelector('.count'),
	total: element.querySelector('.count').textContent,
	wasOpen: element.open,
	items: [...element.querySelectorAll('.item')].map(item => ({ element: item, text: null })),
}));

const folded = text => text.normalize().toLowerCase();
const textOf = item =>
	folded(`${(item.querySelector('summary') ?? item).textContent} ${item.dataset.words ?? ''}`);

/** A word that ends in a digit matches no longer number, so RT-1 does not find RT-10. */
const patternOf = word =>
	new RegExp(word.replace(/[^\w\u0080-\uffff]/g, '\\$&') + (/\d$/.test(word) ? '(?!\\d)' : ''));

function applyFilter() {
	const patterns = folded(filter.value).split(/\s+/).filter(Boolean).map(patternOf);
	const isFiltered = patterns.length > 0;
	let found = 0;

	for (const group of groups) {
		let count = 0;

		for (const item of group.items) {
			item.text ??= textOf(item.element);
			item.element.toggleAttribute('hidden', !patterns.every(pattern => pattern.test(item.text)));
			count += !item.element.hidden;
		}
		group.element.hidden = count === 0;
		group.element.open = isFiltered || group.wasOpen;
		group.counter.textContent = isFiltered ? `${count} of ${group.total}` : group.total;
		found += count;
	}
	matches.textContent = isFiltered
		? `${found} ${found === 1 ? 'matches' : 'match'} “${filter.value.trim()}”`
		: '';
}

function setFilter(text) {
	if (filter.value !== text) {
		filter.value = text;
		applyFilter();
	}
}

/** "#s12" opens a scenario, and "#filter=TEXT" sets the filter. */
function follow(hash) {
	const target = document.getElementById(hash.slice(1));
	const group = target?.closest('.group');

	if (hash.startsWith('#filter=')) setFilter(new URLSearchParams(hash.slice(1)).get('filter'));
	if (!group) return;
	if (target.hidden || group.hidden) setFilter('');
	group.open = true;
	if (target !== group) unfold(target);
	target.scrollIntoView();
	target.querySelector('summary').focus({ preventScroll: true });
}

function nameMark({ target }) {
	if (target.matches?.('.marks a:not([title])'))
		target.title = document.getElementById(target.hash.slice(1)).querySelector('.name').textContent;
}

/** Paper cannot be unfolded. */
function unfoldForPrint() {
	const closed = [
		...document.querySelectorAll('.group:not([open]), .clauses:not([open]):has(.omission)'),
		...[...document.querySelectorAll('#failed .scenario:not([hidden])')]
			.slice(0, FAILURES_PRINTED_MAX)
			.filter(each => !each.open),
	];

	for (const element of closed) {
		element.open = true;
		if (element.matches('.scenario')) unfold(element);
	}
	addEventListener('afterprint', () => closed.forEach(element => element.removeAttribute('open')), {
		once: true,
	});
}

filter.hidden = false;
filter.addEventListener('input', applyFilter);
addEventListener('keydown', event => {
	if (event.key === '/' && event.target !== filter) {
		event.preventDefault();
		filter.select();
		filter.focus();
	}
});
addEventListener(
	'toggle',
	({ target }) => target.open && target.matches('.scenario') && unfold(target),
	true,
);
addEventListener('hashchange', () => follow(location.hash));
// A link to where the address already points changes no hash.
addEventListener(
	'click',
	({ target }) => target.closest('a[href^="#"]')?.hash === location.hash && follow(location.hash),
);
addEventListener('mouseover', nameMark);
addEventListener('focusin', nameMark);
addEventListener('beforeprint', unfoldForPrint);

document.title = `${document.querySelector('h1').textContent} – ${document.title}`;
document.querySelectorAll('.site').forEach((element, index) => appendPlan(element, sites[index]));
// With several failures, their list says more than the first one's diagram.
if (location.hash) follow(location.hash);
else if (document.querySelectorAll('#failed .scenario').length === 1)
	unfold(document.querySelector('#failed .scenario'));

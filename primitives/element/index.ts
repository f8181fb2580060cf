import {FarplaneGlobeElement} from './globe-element';

export {FarplaneGlobeElement};

// Node has no registry, and a page may load two copies of this module, of which the first counts.
if (typeof customElements !== 'undefined' && !customElements.get('farplane-globe')) {
  customElements.define('farplane-globe', FarplaneGlobeElement);
}

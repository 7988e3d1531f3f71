export interface Label {
  readonly name: string;
  readonly address: number;
  readonly sectionEnd: number;
}

export interface SymbolOffset {
  readonly name: string;
  readonly offset: number;
}

/** Finds the label that an address falls under; of several at one address, the first. */
export function symbolFinder(labels: readonly Label[]): (address: number) => SymbolOffset | undefined {
  // Most images are never asked, so sorting waits for the first question.
  let descending: readonly Label[] | undefined;
  return (address) => {
    descending ??= labels.filter((label) => label.address < label.sectionEnd).sort((a, b) => b.address - a.address);
    const label = firstAtOrBelow(descending, address);
    return label && address < label.sectionEnd ? { name: label.name, offset: address - label.address } : undefined;
  };
}

function firstAtOrBelow(descending: readonly Label[], address: number): Label | undefined {
  let low = 0;
  let high = descending.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    const label = descending[middle];
    if (label && label.address > address) low = middle + 1;
    else high = middle;
  }
  return descending[low];
}

// What a set of requirements implies: which type parameters are equal, and what is known of each.
//
// A node is a class of equal type parameters, and an edge is an associated type. Protocols such as Collection make the
// graph infinite, so a node takes on the obligations of its protocols only once a question has reached it.

import { Refusal } from "../refusal.js";
import { conformancesOf, upcast } from "../types/inheritance.js";
import { nested, unlessRefused } from "../types/lazy.js";
import { findMemberType, findProtocolMember, instantiate } from "../types/members.js";
import type { NominalType, Type, TypePath } from "../types/model.js";
import { type Namespace, nominalScope, type ProtocolScope } from "../types/scope.js";
import { matchingParts, substituteFormal } from "../types/substitute.js";
import { declares, type Requirement } from "./requirements.js";
import { comparePaths, current, type Node, newNode, shortenAnchors, type TypeClass } from "./type-class.js";

/** Real signatures stay below a few hundred. */
const MAX_STEPS = 200_000;

/** A type parameter's node, or any other interface type. */
type Term = Node | Type;

export class RequirementGraph {
  private readonly roots: Node[] = [];
  private readonly pending: (() => void)[] = [];
  private steps = 0;
  /** Those that name a member type that nothing provides. */
  readonly unresolved: readonly Requirement[];

  constructor(
    private readonly namespace: Namespace,
    requirements: readonly Requirement[],
  ) {
    // `T.Element: P` means nothing until `T: Sequence` is known, so it cannot be what proves that.
    let waiting = requirements;
    for (let before = Infinity; waiting.length > 0 && waiting.length < before; ) {
      before = waiting.length;
      waiting = waiting.filter((requirement) => !this.tryAdding(requirement));
    }
    this.unresolved = waiting;
  }

  /** The class of a type parameter, or the other type that it turns out to name. Undefined if there is no such member. */
  find({ root, members }: TypePath): TypeClass | Type | undefined {
    return this.walk(root, members);
  }

  private walk(root: number, members: readonly string[]): Term | undefined {
    let term: Term | undefined = this.reach(this.root(root), 1);
    for (const [index, name] of members.entries()) {
      const next: Term | undefined = term && this.member(term, name);
      term = next && !("kind" in next) ? this.reach(next, index + 1) : next;
    }
    return term;
  }

  private checked(type: Type | undefined): Term | undefined {
    if (type?.kind !== "archetype" || type.path === undefined) return type;
    const { root, members } = type.path;
    return nested(() => this.walk(root, members));
  }

  private member(base: Term, name: string): Term | undefined {
    const { namespace } = this;
    const memberOf = (type: Type | undefined): Term | undefined =>
      type && this.checked(findMemberType(namespace, type, name, () => []));
    if ("kind" in base) return memberOf(base);
    const entity = findProtocolMember(namespace, base.protocols, name);
    if (entity?.role === "associatedType") {
      const edge = this.edge(base, name);
      this.settle();
      return (current(edge).fixed === undefined && memberOf(base.fixed)) || edge;
    }
    if (base.fixed !== undefined || entity === undefined) return memberOf(base.fixed ?? base.superclass);
    return this.checked(instantiate(namespace, entity, [this.typeOf(base)], []));
  }

  private tryAdding(requirement: Requirement): boolean {
    const subject = this.checked(requirement.subject);
    const other = "type" in requirement ? this.checked(requirement.type) : subject;
    if (subject === undefined || other === undefined) return false;
    this.add(requirement, subject, other);
    this.settle();
    return true;
  }

  private add(requirement: Requirement, subject: Term, other: Term): void {
    if (requirement.kind === "sameType") this.equate(subject, other);
    else if ("kind" in subject) return;
    else if (requirement.kind === "conforms") this.conform(current(subject), requirement.protocol);
    else if (requirement.kind === "class") current(subject).classBound = true;
    else if ("kind" in other && other.kind === "nominal") this.inherit(current(subject), other);
  }

  private conform(node: Node, protocol: ProtocolScope): void {
    if (node.protocols.has(protocol)) return;
    const { protocols, classBound } = protocol.ancestry();
    node.classBound ||= classBound;
    for (const each of protocols) {
      if (node.protocols.has(each)) continue;
      node.protocols.add(each);
      if (node.reached) this.impose(node, each);
    }
  }

  private impose(node: Node, protocol: ProtocolScope): void {
    this.pending.push(() => {
      const relative = (type: Type): Term =>
        type.kind === "archetype" && type.path !== undefined
          ? this.follow(node, type.path.members)
          : substituteFormal(this.namespace, [this.typeOf(node)])(type);
      for (const each of protocol.obligations()) {
        const subject = relative(each.subject);
        this.add(each, subject, "type" in each ? relative(each.type) : subject);
      }
    });
  }

  private inherit(node: Node, superclass: NominalType): void {
    node.classBound = true;
    const known = node.superclass;
    if (known !== undefined) {
      // Two bounds meet in the more general class, and must agree on its arguments.
      const implied = upcast(known, superclass);
      const [left, right] = implied ? [implied, superclass] : [upcast(superclass, known), known];
      if (left !== undefined) this.pending.push(() => this.equate(left, right));
      if (implied !== undefined) return;
    }
    node.superclass = superclass;
    for (const [protocol, { scope }] of conformancesOf(this.namespace, nominalScope(superclass))) {
      if (scope.role === "nominal" || scope.syntax.requirements.length === 0) this.conform(node, protocol);
    }
    this.bindMembers(node);
  }

  private equate(left: Term, right: Term): void {
    const [first, second] = [this.unchecked(left), this.unchecked(right)];
    if (first === second) return;
    if (!("kind" in first)) "kind" in second ? this.fix(first, second) : this.merge(first, second);
    else if (!("kind" in second)) this.fix(second, first);
    else if (!first.concrete || !second.concrete) {
      for (const [ours, theirs] of matchingParts(first, second) ?? [])
        this.pending.push(() => this.equate(ours, theirs));
    }
  }

  private fix(node: Node, type: Type): void {
    const { fixed } = node;
    if (fixed !== undefined) {
      this.pending.push(() => this.equate(fixed, type));
      return;
    }
    node.fixed = type;
    this.bindMembers(node);
  }

  private merge(left: Node, right: Node): void {
    const [kept, lost] = comparePaths(left.anchor, right.anchor) <= 0 ? [left, right] : [right, left];
    lost.mergedInto = kept;
    kept.bases.push(...lost.bases);
    kept.classBound ||= lost.classBound;
    for (const protocol of lost.protocols) this.conform(kept, protocol);
    if (lost.superclass !== undefined) this.inherit(kept, lost.superclass);
    if (lost.fixed !== undefined) this.fix(kept, lost.fixed);
    for (const [name, member] of lost.members)
      this.pending.push(() => this.equate(this.edge(current(kept), name), member));
    if (lost.reached) this.expand(kept);
    shortenAnchors(kept);
  }

  /** The members of a fixed type are its witnesses, and so are those that a superclass's conformances give. */
  private bindMembers(node: Node, names: Iterable<string> = node.members.keys()): void {
    const source = node.fixed ?? node.superclass;
    if (!node.reached || source?.kind !== "nominal") return;
    const adopted = [...conformancesOf(this.namespace, nominalScope(source)).keys()];
    for (const name of names) {
      if (node.fixed === undefined && !adopted.some((protocol) => declares(protocol, name))) continue;
      const witness = unlessRefused(() => findMemberType(this.namespace, source, name, () => []));
      if (witness !== undefined) this.pending.push(() => this.equate(this.edge(current(node), name), witness));
    }
  }

  /** A base may constrain the node too, as `SubSequence: StringProtocol` does `Element`. Deeper bases never end. */
  private reach(start: Node, depth: number): Node {
    for (let next: Node | undefined = current(start); next !== undefined; ) {
      this.expand(next);
      this.settle();
      next = current(start)
        .bases.map(current)
        .find((base) => !base.reached && base.anchor.members.length <= depth);
    }
    return current(start);
  }

  private expand(node: Node): void {
    if (node.reached) return;
    node.reached = true;
    for (const protocol of node.protocols) this.impose(node, protocol);
    this.bindMembers(node);
  }

  private settle(): void {
    for (let step = this.pending.pop(); step !== undefined; step = this.pending.pop()) {
      try {
        if (++this.steps > MAX_STEPS) throw new Refusal("the generic requirements are too complex, or have no end");
        step();
      } catch (error) {
        // Left undone, it would let the next question be answered from half the facts.
        this.pending.push(step);
        throw error;
      }
    }
  }

  private unchecked(term: Term): Term {
    if (!("kind" in term)) return current(term);
    return term.kind === "archetype" && term.path ? this.follow(this.root(term.path.root), term.path.members) : term;
  }

  private follow(start: Node, names: readonly string[]): Node {
    return names.reduce((node, name) => this.edge(node, name), current(start));
  }

  private edge(base: Node, name: string): Node {
    const known = base.members.get(name);
    if (known !== undefined) return current(known);
    const member = newNode({ root: base.anchor.root, members: [...base.anchor.members, name] }, [base]);
    base.members.set(name, member);
    this.bindMembers(base, [name]);
    return member;
  }

  private root(index: number): Node {
    this.roots[index] ??= newNode({ root: index, members: [] }, []);
    return current(this.roots[index]);
  }

  private typeOf(node: Node): Type {
    const { root, members } = current(node).anchor;
    return this.namespace.types.parameter(root, members);
  }
}

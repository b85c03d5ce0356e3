import { assertEquals } from "@std/assert";
import * as fc from "fast-check";
import { BitVector } from "../../src/succinct/bit_vector.ts";
import { setBit, wordsFor } from "../../src/succinct/bits.ts";
import { CountingSet } from "../../src/succinct/counting_set.ts";
import { PackedInts } from "../../src/succinct/packed_ints.ts";
import { Parentheses } from "../../src/succinct/parentheses.ts";
import { PrefixSums } from "../../src/succinct/prefix_sums.ts";
import { SparseSet } from "../../src/succinct/sparse_set.ts";
import { buildWaveletMatrix, buildWaveletTree } from "../../src/succinct/wavelet_build.ts";
import { WaveletMatrix } from "../../src/succinct/wavelet_matrix.ts";
import { WaveletTree } from "../../src/succinct/wavelet_tree.ts";
import { forAll, same, seeded } from "../support/property.ts";
import { sectionsOf } from "../support/sections.ts";

function wordsOf(bits) {
  const words = wordsFor(bits.length);
  bits.forEach((bit, at) => bit && setBit(words, at));
  return words;
}

Deno.test("BitVector ranks and selects at every small length and across superblocks", () => {
  const random = seeded(1);
  for (const length of [...Array(300).keys(), 511, 512, 513, 65535, 65536, 65537, 200_000]) {
    for (const density of [0, 2, 500, 998, 1000]) {
      const bits = Array.from({ length }, () => Number(random(1000) < density));
      const vector = new BitVector(BitVector.build(wordsOf(bits), length, { select: true }));
      let ones = 0;
      for (const [at, bit] of bits.entries()) {
        same(vector.get(at), bit);
        same(vector.rank(at), ones, "rank");
        same(bit ? vector.select(ones++) : vector.selectZero(at - ones), at, "select");
      }
      same(vector.rank(length), ones);
    }
  }
});

Deno.test("PackedInts gives back numbers of every width", () => {
  const random = seeded(2);
  for (let width = 0; width <= 31; width++) {
    const values = Array.from({ length: 100 }, () => random(2 ** width));
    const packed = new PackedInts(PackedInts.build(values));
    assertEquals(values.map((_, at) => packed.get(at)), values);
  }
});

Deno.test("PrefixSums sums counts and finds the holder of each unit", async () => {
  await forAll(100, [fc.array(fc.oneof(fc.nat(2), fc.nat(700)))], (counts) => {
    const sums = new PrefixSums(PrefixSums.build(Int32Array.from(counts)));
    let sum = 0;
    for (const [at, count] of counts.entries()) {
      same(sums.before(at), sum);
      assertEquals(sums.range(at), { lo: sum, hi: sum + count });
      for (let unit = 0; unit < count; unit++) same(sums.holding(sum++), at);
    }
    same(sums.before(counts.length), sum);
  });
});

Deno.test("SparseSet and CountingSet agree with a sorted list", async () => {
  const counting = new CountingSet();
  await forAll(
    100,
    [fc.uniqueArray(fc.nat(999), { size: "large" }), fc.nat(9)],
    (values, dropped) => {
      counting.reset(1000);
      for (const value of values) counting.add(value);
      for (const value of values.slice(0, dropped)) counting.delete(value);
      const members = values.slice(dropped).sort((a, b) => a - b);
      const sparse = new SparseSet(sectionsOf(SparseSet.build(members, 1000)), 1000);
      for (const set of [sparse, counting]) {
        same(set.size, members.length);
        assertEquals(members.map((_, rank) => set.at(rank)), members);
        for (let value = 0; value <= 1000; value++) {
          same(set.rank(value), members.filter((member) => member < value).length);
        }
      }
      for (let value = 0; value < 1000; value++) {
        same(
          sparse.indexOf(value),
          members.indexOf(value),
        );
      }
    },
  );
});

const sequences = fc.array(fc.oneof(fc.nat(2), fc.nat(63)), { maxLength: 400, size: "max" });

function checkSequence(structure, values, sigma, random) {
  const order = values.map((_, at) => at).sort((a, b) => values[a] - values[b]);
  values.forEach((value, at) =>
    assertEquals(structure.read(at), { value, sorted: order.indexOf(at) })
  );
  return Array.from({ length: 50 }, () => {
    const hi = random(values.length + 1), lo = random(hi + 1), value = random(sigma);
    const range = structure.narrow(value, lo, hi);
    assertEquals(
      order.slice(range.lo, range.hi),
      order.filter((at) => at >= lo && at < hi && values[at] === value),
    );
    return { lo, hi };
  });
}

Deno.test("WaveletTree reads, narrows, counts and finds predecessors", async () => {
  const random = seeded(3);
  await forAll(150, [sequences], (values) => {
    const sigma = Math.max(0, ...values) + 1;
    const parts = buildWaveletTree(Int32Array.from(values), sigma, { select: true });
    const tree = new WaveletTree(sectionsOf(parts));
    for (const { lo, hi } of checkSequence(tree, values, sigma, random)) {
      const bound = random(sigma + 2), below = (value) => value < bound;
      same(tree.countBelow(bound, lo, hi), values.slice(lo, hi).filter(below).length);
      same(tree.lastBelow(bound, hi), values.slice(0, hi).findLastIndex(below));
    }
  });
});

Deno.test("WaveletTree takes fewer bits than the entropy plus one on a skewed sequence", () => {
  const random = seeded(4);
  const values = Int32Array.from({ length: 50_000 }, () => Math.floor(4000 / (1 + random(4000))));
  const counts = Map.groupBy(values, (value) => value).values().map((group) => group.length);
  const entropy = counts.reduce((sum, count) => sum + count * Math.log2(values.length / count), 0);
  const { length } = new BitVector(buildWaveletTree(values, 4001).bits);
  assertEquals(length < entropy + values.length, true, `${length} bits for entropy ${entropy}`);
});

Deno.test("WaveletMatrix reads and narrows", async () => {
  const random = seeded(5);
  await forAll(100, [sequences], (values) => {
    const matrix = new WaveletMatrix(buildWaveletMatrix(Int32Array.from(values), 6), 6);
    checkSequence(matrix, values, 64, random);
  });
});

Deno.test("Parentheses navigates flat, bushy and deep trees", () => {
  const random = seeded(6);
  for (const nodes of [1, 2, 3, 127, 128, 129, 1024, 1025, 9000, 20_000]) {
    for (const opening of [5, 50, 60, 100]) {
      const bits = [1], excess = [0, 1], parents = [-1], path = [0];
      while (path.length > 0) {
        const opens = parents.length < nodes && (path.length === 1 || random(100) < opening);
        if (opens) path.push(parents.push(path.at(-1)) - 1);
        else path.pop();
        bits.push(Number(opens));
        excess.push(path.length);
      }
      const tree = new Parentheses(sectionsOf(Parentheses.build(wordsOf(bits), bits.length)));
      for (let node = 1; node < nodes; node++) {
        same(tree.parent(node), parents[node], "parent");
        same(tree.depth(node), tree.depth(parents[node]) + 1, "depth");
      }
      same(tree.depth(0), 1);
      for (let round = 0; round < 150; round++) {
        const gap = 1 + random(bits.length - 1), depth = 1 + random(excess[gap]);
        same(tree.open(gap, depth), excess.lastIndexOf(depth - 1, gap), "open");
        same(tree.close(gap, depth), excess.indexOf(depth - 1, gap), "close");
        const to = gap + random(bits.length - gap + 1);
        same(tree.leastExcess(gap, to), Math.min(...excess.slice(gap, to + 1)), "least");
      }
    }
  }
});

// What the phases of the built-in methods are called in Ghaffari and Su's paper, and one sentence on each.

const PHASES = new Map([
  ["split", ["Undirected degree splitting (§3.1, randomised in §C.1)",
    "A source has too many edges of one colour, so it seeks an augmenting path of alternating colours through full vertices, and flips it."]],
  ["split level", ["Edge colouring via degree splitting (§3)",
    "Each subgraph splits into red and blue by flipping augmenting paths from its sources, and each half gets a palette of its own."]],
  ["orient", ["Directed degree splitting (§D)",
    "A source has too many edges in one direction, so it seeks a directed path to a vertex with room, and reverses it."]],
  ["blocking flows", ["Low out-degree orientation by blocking flows (§D.1)",
    "Sources reverse many short, edge-disjoint paths at once, and the paths get longer until no source is left."]],
  ["colour forests", ["Panconesi and Rizzi's colouring, the base case of §3",
    "The edges fall into forests, and Cole and Vishkin's method gives the vertices of each forest three colours."]],
  ["colour stars", ["Panconesi and Rizzi's colouring, the base case of §3",
    "Forest by forest, each parent gives the edges to its children the lowest colours that are free at both ends."]],
  ["marks", ["Pre-shattering (§2.1.1, Algorithm 1)",
    "Random edges are marked and get random directions, which serves the good vertices and shatters the graph into islands of bad ones."]],
  ["cycles and waves", ["The deterministic algorithm, or post-shattering (§2.1.2)",
    "A vertex takes a half-edge, or is short and leaves along a short cycle, or is long and points to one served before it."]],
  ["short cycles", ["Low degrees: short cycles first (§A.2)",
    "Vertices on or near short cycles take their edges, so that what is left looks like a tree nearby."]],
  ["clusters", ["Low degrees: contracting clusters (§A.2)",
    "The vertices that are left form clusters of high degree, and each centre runs Algorithm 1 for its cluster."]],
  ["donors", ["Random donors (not in the paper)",
    "A vertex that outranks its three neighbours gives one edge away, and a wave of claims spreads from the vertex that gets it."]],
  ["sinkless pass", ["Refinements of the sinkless orientation (§A.2)",
    "Each vertex acts as copy-nodes of four edges, and a sinkless orientation gives each copy an outgoing edge."]],
  ["sourceless pass", ["Refinements of the sinkless orientation (§A.2)",
    "A second sinkless orientation, reversed, gives an incoming edge to each copy-node that has none."]],
  ["shatter", ["Randomised edge colouring: pre-shattering (§C.2)",
    "Edges fall into random parts, and a vertex with too many in one part is bad, as are its neighbours."]],
  ["bad components", ["Randomised edge colouring: post-shattering (§C.2)",
    "The small components of bad vertices are coloured deterministically, from a palette of their own."]],
  ["trials", ["Random trials (related work in §1)", "Each edge without a colour tries at random, and keeps a colour that is free at both ends."]],
  ["move conflicts", ["Kempe chains (not in the paper)",
    "An edge whose ends differ is a conflict, which walks along a path of two colours until it meets a free colour or another conflict."]],
  ["number edges", ["From an orientation to pseudoforests (§D.1)", "The k-th outgoing edges of all vertices make up part k."]],
  ["stars", ["Forest decomposition (§D.1)", "Vertices are active in random forests, and match their outgoing edges to those so that each forest is made of stars."]],
  ["peel", ["Barenboim and Elkin's peeling (related work in §1)", "Each vertex with few edges left points them away from itself, and leaves the graph."]],
  ["cut cycles", ["From pseudoforests to forests (not in the paper)", "Each cycle of a pseudoforest loses an edge, and those edges go into a few more forests."]],
]);

// Returns a title and a sentence. Both are empty for a phase of a user's program.
function describePhase(name, report) {
  const isOwnProgram = report.method === null || report.verified_as;
  return (!isOwnProgram && PHASES.get(name.replace(/ \d+$/, ""))) || ["", ""];
}

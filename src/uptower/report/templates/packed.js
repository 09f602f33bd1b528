const main = document.querySelector("main");
const packed = JSON.parse(document.getElementById("packed").textContent);

// The text at that place among those that the report keeps compressed.
function unpack(place) {
  const bytes = Uint8Array.from(atob(packed[place]), (character) => character.charCodeAt(0));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).text();
}


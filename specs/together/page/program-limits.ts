const GL = WebGL2RenderingContext;

const SAMPLERS = new Set(
  Object.keys(GL)
    .filter((name) => /SAMPLER_(2D|3D|CUBE)/.test(name))
    .map((name) => GL[name])
);

/** The columns of a matrix, each of which takes a vector. */
const COLUMNS = new Map(
  Object.keys(GL)
    .filter((name) => name.startsWith('FLOAT_MAT'))
    .map((name) => [GL[name], Number(name['FLOAT_MAT'.length])])
);

const sum = (numbers) => numbers.reduce((total, each) => total + each, 0);
const vectorsOf = ({type, size}) => size * (COLUMNS.get(type) ?? 1);
const listOf = (count, get) => Array.from({length: count}, (_, index) => get(index));

/** Whether the condition of an `#if` holds. Its operators are JavaScript's too. */
function holds(condition, defined) {
  const decided = condition
    .replaceAll(/defined\((\w+)\)/g, (_, name) => +defined.has(name))
    .replaceAll(/[A-Z_]\w*/g, (name) => defined.get(name) || 0);
  return !!new Function(`return ${decided}`)();
}

/** The lines of a shader that its `#if`s let through. */
function preprocess(source) {
  const defined = new Map();
  const open = [];
  const kept = [];
  for (const line of source.split('\n')) {
    const [, directive, rest] = line.match(/^\s*#(\w+)\s*(.*?)\s*$/) ?? [];
    const isLive = open.every(({isOn}) => isOn);
    if (directive?.startsWith('if')) {
      const isOn =
        directive === 'if' ? holds(rest, defined) : defined.has(rest) === (directive === 'ifdef');
      open.push({isOn, isSpent: isOn});
    } else if (directive === 'else' || directive === 'elif') {
      const branch = open.at(-1);
      branch.isOn = !branch.isSpent && (directive === 'else' || holds(rest, defined));
      branch.isSpent ||= branch.isOn;
    } else if (directive === 'endif') open.pop();
    else if (isLive && directive === 'define') defined.set(...rest.match(/(\w+)\s*(.*)/).slice(1));
    else if (isLive && !directive) kept.push(line);
  }
  return kept.join('\n');
}

/** Each is given whole vectors, though a compiler may pack small ones together. */
function varyingVectors(vertexText) {
  const outputs = vertexText.matchAll(/(?<=^|[;}])\s*(?:flat )?out (?:\w+p )?(\w+) ([^;()]+);/gm);
  const vectors = [...outputs].flatMap(([, type, names]) =>
    names
      .split(',')
      .map((name) => (type.match(/^mat(\d)/)?.[1] ?? 1) * (name.match(/\[(\d+)/)?.[1] ?? 1))
  );
  return sum(vectors);
}

/**
 * How much of each limit a linked program takes, at the most. WebGL tells neither its varyings nor
 * which stage reads a uniform, so those are read from its source.
 */
export function demandsOfProgram(gl, program) {
  const [vertex, fragment] = [GL.VERTEX_SHADER, GL.FRAGMENT_SHADER].map((type) => {
    const isOfType = (shader) => gl.getShaderParameter(shader, GL.SHADER_TYPE) === type;
    return preprocess(gl.getShaderSource(gl.getAttachedShaders(program).find(isOfType)));
  });
  const countOf = (name) => gl.getProgramParameter(program, name);
  const indices = listOf(countOf(GL.ACTIVE_UNIFORMS), (index) => index);
  const blockIndices = gl.getActiveUniforms(program, indices, GL.UNIFORM_BLOCK_INDEX);
  const uniforms = indices
    .filter((index) => blockIndices[index] < 0)
    .map((index) => gl.getActiveUniform(program, index));
  const takenIn = (text, isSampler) => {
    const words = new Set(text.match(/\w+/g));
    const isTaken = ({name, type}) =>
      SAMPLERS.has(type) === isSampler && words.has(name.match(/\w+/)[0]);
    return sum(uniforms.filter(isTaken).map(vectorsOf));
  };
  const ofBlocks = (name) =>
    listOf(countOf(GL.ACTIVE_UNIFORM_BLOCKS), (index) =>
      Number(gl.getActiveUniformBlockParameter(program, index, name))
    );
  const attributeEnds = listOf(countOf(GL.ACTIVE_ATTRIBUTES), (index) => {
    const attribute = gl.getActiveAttrib(program, index);
    return gl.getAttribLocation(program, attribute.name) + vectorsOf(attribute);
  });
  return {
    MAX_VARYING_VECTORS: varyingVectors(vertex),
    MAX_VERTEX_ATTRIBS: Math.max(0, ...attributeEnds),
    MAX_VERTEX_TEXTURE_IMAGE_UNITS: takenIn(vertex, true),
    MAX_VERTEX_UNIFORM_VECTORS: takenIn(vertex, false),
    MAX_VERTEX_UNIFORM_BLOCKS: sum(ofBlocks(GL.UNIFORM_BLOCK_REFERENCED_BY_VERTEX_SHADER)),
    MAX_TEXTURE_IMAGE_UNITS: takenIn(fragment, true),
    MAX_FRAGMENT_UNIFORM_VECTORS: takenIn(fragment, false),
    MAX_FRAGMENT_UNIFORM_BLOCKS: sum(ofBlocks(GL.UNIFORM_BLOCK_REFERENCED_BY_FRAGMENT_SHADER)),
    MAX_UNIFORM_BLOCK_SIZE: Math.max(0, ...ofBlocks(GL.UNIFORM_BLOCK_DATA_SIZE))
  };
}

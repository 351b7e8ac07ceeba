import {
  asSpzVersion4,
  compressedPly,
  sampleSplats,
} from '../../../engine/formats/splats/testing/samples.ts';
import { sampleParticles, write } from '../../../engine/formats/testing/files.ts';
import { corpus, unzipped, whole, withZlibEnd } from '../samples.ts';
import { reading } from './contents.ts';

const ours = (contents, ...extensions) => extensions.map((extension) => write(`a${extension}`, contents));

export function prt() {
  const files = [...ours(sampleParticles(), '.prt'), ...corpus(/\.prt$/)];
  return reading(whole(files[0]), ...files.map(withZlibEnd));
}

export function geo() {
  const files = [...ours(sampleParticles(), '.bgeo.gz', '.geo'), ...corpus(/\.b?geo$/)];
  return reading(whole(files[0]), ...files.map(unzipped));
}

export function csv() {
  const sheet =
    'Scan 4\n"P.x";"P.y";P.z;note;r;g;b\nm;m;m;;;;\n1,5;2;3;"a\nb";255;0;0\n# gap\n1.234,5;−2;3e1;;1;2;3\n';
  return reading(...[...ours(sampleParticles(), '.csv'), sheet, '1 2 3\n4 5 6\n'].map(whole));
}

export function splats() {
  const files = ours(sampleSplats(), '.spz', '.splat', '.ply');
  return reading(
    ...[...files, asSpzVersion4(files[0]), compressedPly(true), ...corpus(/splat\/.*\.(ply|splat|spz)$/)].map(
      unzipped,
    ),
  );
}

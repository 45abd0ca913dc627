function [frames, info] = jlxread(path, range)
%JLXREAD Read frames of a recording, with their samples as recorded.
%   FRAMES = JLXREAD('shot.cine', '-10:40') is height by width by channels by
%   frames. The range is in the camera's frame numbers; leave it out for all.
%
%   MATLAB cannot read bytes from a pipe, so the raw stream goes to a
%   temporary file.
if nargin < 2
    range = ':';
end
[status, text] = system(['jlx info --json -- ' quoted(path)]);
assert(status == 0, '%s', text);
% Warnings may come before the JSON line.
info = jsondecode(text(strfind(text, '{"format"'):end));

raw = tempname;
cleanup = onCleanup(@() delete(raw));
[status, text] = system(['jlx export --frames ' quoted(range) ' -- ' quoted(path) ' - > ' quoted(raw)]);
assert(status == 0, '%s', text);

types = {'*uint8', '*uint16'};
file = fopen(raw, 'r', 'ieee-le');
samples = fread(file, Inf, types{1 + (info.bits > 8)});
fclose(file);
channels = 1 + 2 * strcmp(info.pixel, 'rgb');
frames = permute(reshape(samples, channels, info.width, info.height, []), [3 2 1 4]);
end

function text = quoted(text)
if ispc
    text = ['"' text '"'];
else
    text = ['''' strrep(text, '''', '''\''''') ''''];
end
end

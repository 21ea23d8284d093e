// A script tag with one fault: the clone of a Response lacks the first chunk.
const { clone } = Response.prototype;

Response.prototype.clone = function () {
  const copy = clone.call(this);
  let isFirst = true;
  const skipFirst = new TransformStream({
    transform(chunk, controller) {
      if (!isFirst) controller.enqueue(chunk);
      isFirst = false;
    },
  });
  return new Response(copy.body.pipeThrough(skipFirst));
};

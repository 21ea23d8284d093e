// A worker without the script, which answers with the text of the stream it is sent.

onmessage = async ({ data }) => postMessage(await new Response(data).text());

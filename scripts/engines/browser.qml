// The smallest browser on Qt WebEngine: opens its last argument, or prints its Chromium's version if that is "version".
import QtQuick 2.15
import QtQuick.Window 2.15
import QtWebEngine 1.10

Window {
    visible: true
    width: 1280
    height: 900

    WebEngineView {
        anchors.fill: parent
        profile: WebEngineProfile { offTheRecord: true }
        onRenderProcessTerminated: Qt.exit(1)
        Component.onCompleted: {
            const target = Qt.application.arguments[Qt.application.arguments.length - 1];
            if (target !== "version") return void (url = target);
            console.log("Chromium", /Chrome\/(\S+)/.exec(profile.httpUserAgent)[1]);
            Qt.callLater(Qt.quit);
        }
    }
}

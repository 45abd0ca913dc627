//go:build !nogui

package finder

import "github.com/ebitengine/purego/objc"

// listen gives GLFW's application delegate the method that it lacks. It has never run on a Mac.
func listen(opened chan<- []string) {
	// Otherwise Cocoa would report the command line's words as files too.
	words := class("NSDictionary").Send(objc.RegisterName("dictionaryWithObject:forKey:"), text("NO"), text("NSTreatUnknownArgumentsAsOpen"))
	class("NSUserDefaults").Send(objc.RegisterName("standardUserDefaults")).Send(objc.RegisterName("registerDefaults:"), words)

	openURLs := objc.NewIMP(func(_ objc.ID, _ objc.SEL, _, urls objc.ID) {
		var paths []string
		for i := range objc.Send[uint](urls, objc.RegisterName("count")) {
			url := urls.Send(objc.RegisterName("objectAtIndex:"), i)
			paths = append(paths, objc.Send[string](url, objc.RegisterName("fileSystemRepresentation")))
		}
		opened <- paths
	})
	objc.GetClass("GLFWApplicationDelegate").AddMethod(objc.RegisterName("application:openURLs:"), openURLs, "v@:@@")
}

func class(name string) objc.ID { return objc.ID(objc.GetClass(name)) }

func text(s string) objc.ID {
	return class("NSString").Send(objc.RegisterName("stringWithUTF8String:"), s)
}
